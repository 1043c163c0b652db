import type { HostRecord } from '../../capture/host/host-record.ts';
import { NONE } from '../../trace/vocabulary.ts';

const ID_LOW = 0;
const ID_HIGH = 1;
const PLACE = 2;
/** The transfer's index plus 1; 0 in a free slot. */
const TRANSFER = 3;
const SLOT_WORDS = 4;

/** Submitted transfers by request id. A hash table with linear probing, since a Map would need a key object each. */
export class OpenRequests {
  private slots = new Int32Array(256 * SLOT_WORDS);
  private count = 0;

  find(record: HostRecord): number {
    return this.slots[this.slotOf(record.idLow, record.idHigh, placeOf(record)) + TRANSFER] - 1;
  }

  /** Returns the transfer that held the id until now, or `NONE`. */
  put(record: HostRecord, transfer: number): number {
    const previous = this.set(record.idLow, record.idHigh, placeOf(record), transfer + 1) - 1;
    if (previous === NONE && ++this.count * 2 * SLOT_WORDS > this.slots.length) this.grow();
    return previous;
  }

  take(record: HostRecord): number {
    const { slots } = this;
    let hole = this.slotOf(record.idLow, record.idHigh, placeOf(record));
    const transfer = slots[hole + TRANSFER] - 1;
    if (transfer === NONE) return NONE;
    // Entries that had to probe past the hole move back into it, so that no chain is broken.
    const mask = slots.length - 1;
    for (let at = (hole + SLOT_WORDS) & mask; slots[at + TRANSFER] !== 0; at = (at + SLOT_WORDS) & mask) {
      const home = this.homeOf(slots[at + ID_LOW], slots[at + ID_HIGH], slots[at + PLACE]);
      if (((at - home) & mask) < ((at - hole) & mask)) continue;
      for (let word = 0; word < SLOT_WORDS; word++) slots[hole + word] = slots[at + word];
      hole = at;
    }
    slots[hole + TRANSFER] = 0;
    this.count--;
    return transfer;
  }

  private set(idLow: number, idHigh: number, place: number, transferPlusOne: number): number {
    const { slots } = this;
    const at = this.slotOf(idLow, idHigh, place);
    const previous = slots[at + TRANSFER];
    slots[at + ID_LOW] = idLow;
    slots[at + ID_HIGH] = idHigh;
    slots[at + PLACE] = place;
    slots[at + TRANSFER] = transferPlusOne;
    return previous;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (let at = 0; at < old.length; at += SLOT_WORDS) {
      if (old[at + TRANSFER] !== 0) this.set(old[at + ID_LOW], old[at + ID_HIGH], old[at + PLACE], old[at + TRANSFER]);
    }
  }

  /** The slot that holds the key, or else the free one where it belongs. */
  private slotOf(idLow: number, idHigh: number, place: number): number {
    const { slots } = this;
    let at = this.homeOf(idLow, idHigh, place);
    while (
      slots[at + TRANSFER] !== 0 &&
      (slots[at + ID_LOW] !== idLow || slots[at + ID_HIGH] !== idHigh || slots[at + PLACE] !== place)
    ) {
      at = (at + SLOT_WORDS) & (slots.length - 1);
    }
    return at;
  }

  private homeOf(idLow: number, idHigh: number, place: number): number {
    const mixed = Math.imul(idLow ^ Math.imul(idHigh, 0x85ebca6b) ^ Math.imul(place, 0xc2b2ae35), 0x9e3779b1);
    return ((mixed ^ (mixed >>> 15)) << 2) & (this.slots.length - 1);
  }
}

/**
 * An id counts only on its own interface, bus, endpoint and type, so that a completion whose submission was lost
 * never ends another pipe's transfer. The address is left out: it may change while SET_ADDRESS is under way.
 */
function placeOf({ source, bus, endpointAddress, type }: HostRecord): number {
  return (source << 22) ^ (bus << 6) ^ (type << 4) ^ (endpointAddress & 0xf);
}
