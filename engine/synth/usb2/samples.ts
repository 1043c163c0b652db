import { Speed } from '../../trace/vocabulary.ts';
import { enumerate } from '../devices/enumeration.ts';
import { DriveHost, FLASH_DRIVE } from '../devices/flash-drive.ts';
import { KEYBOARD, typeLetters } from '../devices/keyboard.ts';
import { SERIAL_ADAPTER, SERIAL_IN, SERIAL_OUT, setLineCoding } from '../devices/serial-adapter.ts';
import { MILLISECOND } from '../units.ts';
import { Port } from './port.ts';
import { Wire, type WireOptions } from './wire.ts';

/** USB 2.0, 9.2.6.2: a device may rest this long after a reset. */
const RESET_RECOVERY_NS = 10 * MILLISECOND;

/** A device that has been reset and is ready to be enumerated. */
export function attach(options: WireOptions): Port {
  const wire = new Wire(options);
  wire.reset();
  wire.idle(RESET_RECOVERY_NS + MILLISECOND);
  return new Port(wire);
}

export function faultyDriveSample(): Uint8Array {
  const port = attach({ speed: Speed.High });
  enumerate(port, FLASH_DRIVE, 5);
  const drive = new DriveHost(port);
  drive.inquire();
  drive.testUnitReady();
  drive.readCapacity();
  for (let block = 0; block < 48; block += 8) drive.read(block, 8, { naks: 1 });
  drive.write(64, 4, { naks: 3 });
  port.wire.idle(2 * MILLISECOND);
  drive.read(0x8000, 8, { isStalled: true });
  // The firmware's fault: after the failed read, it answers the next command with that read's tag.
  drive.testUnitReady({ alterStatus: (wrapper) => wrapper.writeUInt32LE(wrapper.readUInt32LE(4) - 1, 4) });
  port.wire.idle(2 * MILLISECOND);
  for (let block = 48; block < 64; block += 8) drive.read(block, 8, { naks: 1 });
  port.wire.idle(MILLISECOND);
  return port.wire.finish();
}

export function serialToggleSample(): Uint8Array {
  const port = attach({ speed: Speed.Full });
  enumerate(port, SERIAL_ADAPTER, 3, { stallsQualifier: true });
  setLineCoding(port, 115_200);
  ['version', 'status', 'temperature', 'uptime'].forEach((command, position) => {
    port.transfer(SERIAL_OUT, Buffer.from(`${command}\r\n`));
    port.poll(SERIAL_IN, 12);
    port.transfer(SERIAL_IN, Buffer.from(`${command}: ok\r\n`), { faults: position === 2 ? { 0: 'wrongToggle' } : {} });
    port.wire.idle(20 * MILLISECOND);
  });
  return port.wire.finish();
}

export function keyboardSample(): Uint8Array {
  const port = attach({ speed: Speed.Full });
  enumerate(port, KEYBOARD, 2, { stallsQualifier: true });
  typeLetters(port, 'busproof');
  return port.wire.finish();
}
