/** Passes each header up once and in order, as the receiver does, however often the link layer sends it. */
import { headerIdentity, headerSequence } from '../../trace/usb3-fields.ts';
import { Direction } from '../../trace/vocabulary.ts';

const HEADERS_IN_FLIGHT = 4;
/** The answer to a damaged header is overdue after this many more. */
const MOST_HELD = 4 * HEADERS_IN_FLIGHT;

interface Header {
  packet: number;
  sender: Direction;
  fields: number;
}

class Sender {
  /** Headers that were passed up and that no LGOOD has covered yet. */
  unacknowledged: Header[] = [];
  /** Those of them that it may now send again. */
  repeatable: Header[] = [];
  /** One of its headers was damaged. If the receiver saw that too, it ignores those that follow. */
  isInDoubt = false;
}

export class LinkRetries {
  private readonly host = new Sender();
  private readonly device = new Sender();
  /** Headers of both senders, from a damaged one until its fate is known. */
  private held: Header[] = [];

  constructor(private readonly passUp: (packet: number) => void) {}

  header(packet: number, sender: Direction, fields: number): void {
    const header = { packet, sender, fields };
    if (!this.host.isInDoubt && !this.device.isInDoubt) this.deliver(header);
    else if (this.held.push(header) > MOST_HELD) this.release();
  }

  damagedHeader(sender: Direction): void {
    this.stateOf(sender).isInDoubt = true;
  }

  /** LGOOD_n, from the other side than `sender`. */
  acknowledged(sender: Direction, sequence: number): void {
    const isCovered = (header: Header): boolean =>
      header.sender === sender && headerSequence(header.fields) === sequence;
    if (this.held.some(isCovered)) this.release();
    const { unacknowledged } = this.stateOf(sender);
    unacknowledged.splice(0, unacknowledged.findIndex(isCovered) + 1);
  }

  /** After LRTY or retraining, the sender repeats what has had no LGOOD. */
  restarted(sender: Direction): void {
    const state = this.stateOf(sender);
    if (state.isInDoubt) this.held = this.held.filter((header) => header.sender !== sender);
    this.release();
    state.repeatable = [...state.unacknowledged];
  }

  reset(): void {
    this.release();
    for (const state of [this.host, this.device]) Object.assign(state, new Sender());
  }

  private release(): void {
    this.host.isInDoubt = this.device.isInDoubt = false;
    for (const header of this.held.splice(0)) this.deliver(header);
  }

  private deliver(header: Header): void {
    const state = this.stateOf(header.sender);
    const original = state.repeatable.findIndex(
      ({ fields }) => headerIdentity(fields) === headerIdentity(header.fields),
    );
    state.repeatable.splice(0, original < 0 ? Infinity : original + 1);
    if (original >= 0) return;
    if (state.unacknowledged.push(header) > HEADERS_IN_FLIGHT) state.unacknowledged.shift();
    this.passUp(header.packet);
  }

  private stateOf(sender: Direction): Sender {
    return sender === Direction.Out ? this.host : this.device;
  }
}
