import { enumerate } from '../synth/devices/enumeration.ts';
import { KEYBOARD } from '../synth/devices/keyboard.ts';
import { attach } from '../synth/usb2/samples.ts';
import { Speed } from '../trace/vocabulary.ts';

/** The enumeration of a device whose product string is `product`. */
export function captureOfDevice(product: string) {
  const port = attach({ speed: Speed.Full });
  enumerate(port, { ...KEYBOARD, product }, 2);
  return port.wire.finish();
}
