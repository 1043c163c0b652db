import { counted } from '../../common/number-text.ts';
import { Speed } from '../../trace/vocabulary.ts';
import { USB2_CONTENT, type Usb2Record } from '../records.ts';
import type { LinkType } from './link-type.ts';

const ANY_SPEED_LINK_TYPE = 288;
const USB2_LINK_TYPE_OF_SPEED: ReadonlyMap<Speed, number> = new Map([
  [Speed.Unknown, ANY_SPEED_LINK_TYPE],
  [Speed.Low, 293],
  [Speed.Full, 294],
  [Speed.High, 295],
]);

export const usb2LinkType = (speed: Speed): number => USB2_LINK_TYPE_OF_SPEED.get(speed) ?? ANY_SPEED_LINK_TYPE;

export const USB2_LINK: LinkType = {
  numbers: [...USB2_LINK_TYPE_OF_SPEED.values()],
  content: USB2_CONTENT,
  open(sink, captureInterface) {
    const [fixedSpeed] = [...USB2_LINK_TYPE_OF_SPEED].find(([, number]) => number === captureInterface.linkType) ?? [];
    const record: Usb2Record = {
      seconds: 0,
      nanoseconds: 0,
      buffer: new Uint8Array(0),
      start: 0,
      length: 0,
      offset: 0,
      bus: captureInterface.bus,
      speed: Speed.Unknown,
      wireLength: 0,
      durationNs: 0,
    };
    let hasWarned = false;
    return {
      frame(frame) {
        if (frame.length !== frame.wireLength && !hasWarned) {
          hasWarned = true;
          sink.warn(
            `Some packets cannot be checked in full: the first, at offset ${frame.offset}, has ` +
              `${counted(frame.length, 'byte')} in the file and had ${frame.wireLength} on the bus.`,
          );
        }
        record.seconds = frame.seconds;
        record.nanoseconds = frame.nanoseconds;
        record.buffer = frame.buffer;
        record.start = frame.start;
        record.length = frame.length;
        record.offset = frame.offset;
        record.wireLength = frame.wireLength;
        record.speed = fixedSpeed || captureInterface.speed;
        sink.usb2Packet(record);
      },
    };
  },
};
