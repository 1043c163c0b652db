import type { Usb3Record } from '../../capture/usb3/usb3-record.ts';
import type { DecodeContext } from '../decode-context.ts';

export class Usb3Decoder {
  constructor(readonly context: DecodeContext) {}

  record(_record: Usb3Record): void {}

  finish(): void {}
}
