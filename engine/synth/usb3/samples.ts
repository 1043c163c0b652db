import { HeaderType } from '../../trace/usb3-fields.ts';
import { DriveHost } from '../devices/flash-drive.ts';
import { MICROSECOND } from '../units.ts';
import { enumerateDrive } from './drive.ts';
import { pipeCsv, usb3Pcapng } from './dumps.ts';
import { Usb3Link } from './link.ts';
import { Usb3Port } from './port.ts';

const BUS_INTERVAL_NS = 125 * MICROSECOND;

/** Training, enumeration, reads and a write in bursts, and a stay in U1. */
export function driveSession(link: Usb3Link): Usb3Link {
  const port = new Usb3Port(link);
  const timestamp = (): number =>
    link.packet('tx', {
      Type: HeaderType.IsochronousTimestamp,
      BusICounter: Math.floor(link.wire.now / BUS_INTERVAL_NS),
    });
  link.train();
  timestamp();
  enumerateDrive(port, 1);
  const drive = new DriveHost(port);
  drive.inquire();
  drive.testUnitReady();
  drive.readCapacity();
  drive.read(0, 16, { naks: 1 });
  link.sleep('rx', 1, BUS_INTERVAL_NS);
  timestamp();
  drive.write(64, 12, { naks: 1 });
  drive.read(64, 12);
  link.rest(MICROSECOND);
  return link;
}

export const superSpeedDriveSample = (): Uint8Array => usb3Pcapng(driveSession(new Usb3Link()).wire);

export function lostCreditsSample(): Uint8Array {
  const link = new Usb3Link();
  link.train();
  link.inject('missingCredits');
  enumerateDrive(new Usb3Port(link), 1);
  link.rest(MICROSECOND);
  return Buffer.from(pipeCsv(link.wire));
}
