import { CaptureError } from '../format.ts';
import { HOST_LINK_TYPES } from '../host/link-types.ts';
import type { RecordSink } from '../records.ts';
import { describeForeignLinkTypes } from '../unknown-file.ts';
import { USB3_LINK_TYPES } from '../usb3/formats.ts';
import { BUS_NOTES_LINK } from './bus-notes.ts';
import type { CaptureInterface, Frame, Link, LinkType } from './link-type.ts';
import { USB2_LINK } from './usb2-link.ts';

const LINK_TYPES: readonly LinkType[] = [USB2_LINK, BUS_NOTES_LINK, ...HOST_LINK_TYPES, ...USB3_LINK_TYPES];

export function createFrame(): Frame {
  return { seconds: 0, nanoseconds: 0, buffer: new Uint8Array(0), start: 0, length: 0, offset: 0, wireLength: 0 };
}

/** Opens a link for each interface of a file, and accounts for the interfaces that are not USB. */
export class Links {
  private hasUsb = false;
  /** Records passed over, by link type. */
  private readonly foreign = new Map<number, number>();

  constructor(private readonly sink: RecordSink) {}

  open(captureInterface: CaptureInterface, timeResolutionNs: number): Link {
    const number = captureInterface.linkType;
    const linkType = LINK_TYPES.find(({ numbers }) => numbers.includes(number));
    if (!linkType) {
      this.foreign.set(number, this.foreign.get(number) ?? 0);
      return { frame: () => this.foreign.set(number, (this.foreign.get(number) ?? 0) + 1) };
    }
    if (linkType !== BUS_NOTES_LINK) {
      this.hasUsb = true;
      this.sink.describe(linkType.content, timeResolutionNs);
    } else if (!this.hasUsb) {
      this.foreign.set(number, 0);
    }
    return linkType.open(this.sink, captureInterface);
  }

  /** Refuses a file whose interfaces are all foreign. */
  finish(): void {
    if (!this.hasUsb && this.foreign.size > 0)
      throw new CaptureError(describeForeignLinkTypes([...this.foreign.keys()]));
    for (const [linkType, count] of this.foreign) {
      if (count > 0)
        this.sink.warn(`Records of link type ${linkType} are not USB traffic and were left out (${count}).`);
    }
  }
}
