/**
 * Descrambles one direction. A dump does not say whether it is scrambled, and may begin long after the last COM, so
 * the key is whichever one makes CRCs right and idle zero. Events wait here until such proof comes.
 */
import { bitsAt, HEADER_BYTES, LinkCommand, linkCommandOf } from '../../trace/usb3-fields.ts';
import { hasSoundControlWord, hasSoundHeaderCrc, hasSoundPayloadCrc, hasSoundWord } from '../../usb/usb3/crc.ts';
import type { FramerOutput } from './framer.ts';
import { type FramedEvent, type LinkEvent, storeSymbols } from './link-event.ts';
import { KEY_PERIOD, keyAt, positionOfKeys } from './scrambler.ts';
import { LINK_COMMAND_BYTES } from './symbols.ts';
import { Usb3Flag, Usb3Unit } from './usb3-record.ts';

/** How far the sender's scrambler is ahead of the framer's count, or `UNSCRAMBLED`. */
type Key = number;
const UNSCRAMBLED: Key = -1;
const IN_STEP: Key = 0;
const isScrambled = (key: Key | undefined): boolean => key !== undefined && key !== UNSCRAMBLED;

/** Two idle symbols give the scrambler's state, and the others confirm it. */
const IDLE_AS_PROOF = 6;
const MOST_WAITING = 256;

export interface DescramblerOutput {
  event(event: LinkEvent): void;
  lostStep(time: number): void;
  undecodable(time: number): void;
}

export class Descrambler implements FramerOutput {
  private key: Key | undefined;
  private waiting: FramedEvent[] = [];

  constructor(private readonly output: DescramblerOutput) {}

  event(event: FramedEvent): void {
    if (event.keyPosition === undefined) {
      if (this.waiting.length === 0) this.output.event(event);
      else this.wait(event);
      return;
    }
    const bytes = this.key === undefined ? undefined : descramble(event, this.key);
    if (bytes && isSound(event.unit, bytes)) {
      this.flush();
      event.bytes = bytes;
      this.output.event(event);
      return;
    }
    const key = provenKey(event);
    this.wait(event);
    if (key === undefined) return;
    if (isScrambled(key) && isScrambled(this.key) && key !== this.key) this.output.lostStep(event.start);
    this.flush(key);
    this.key = key;
  }

  seeded(): void {
    this.flush();
    if (isScrambled(this.key)) this.key = IN_STEP;
  }

  /** Passes on what is waiting: under `newKey` what it makes sound, and the rest under the key so far. */
  flush(newKey?: Key): void {
    if (this.waiting.length === 0) return;
    const events = this.waiting;
    this.waiting = [];
    for (const event of events) {
      if (event.keyPosition === undefined) {
        this.output.event(event);
        continue;
      }
      const isNewKeySound = newKey !== undefined && isSound(event.unit, descramble(event, newKey));
      const key = isNewKeySound ? newKey : (this.key ?? newKey ?? likelyKey(event));
      if (key === undefined) this.passUndecoded(event);
      else this.output.event({ ...event, bytes: descramble(event, key) });
    }
  }

  private wait(event: FramedEvent): void {
    if (this.waiting.length === MOST_WAITING) this.flush();
    this.waiting.push(event);
  }

  private passUndecoded(event: FramedEvent): void {
    if (event.unit !== Usb3Unit.LogicalIdle) this.output.undecodable(event.start);
    this.output.event({ ...event, unit: Usb3Unit.Symbols, flags: Usb3Flag.CutOff, bytes: storeSymbols(event.bytes) });
  }
}

function descramble({ bytes, keyPosition = 0 }: FramedEvent, key: Key): Uint8Array {
  if (key === UNSCRAMBLED) return bytes;
  const plain = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) plain[at] = bytes[at] ^ keyAt(keyPosition + key + at);
  return plain;
}

const hasEqualWords = (bytes: Uint8Array): boolean =>
  bytes.length === LINK_COMMAND_BYTES && bytes[0] === bytes[2] && bytes[1] === bytes[3];

function isSound(unit: Usb3Unit, bytes: Uint8Array): boolean {
  switch (unit) {
    case Usb3Unit.LinkCommand:
      return hasEqualWords(bytes) && hasSoundWord(bytes, 0);
    case Usb3Unit.Header:
      return bytes.length === HEADER_BYTES && hasSoundHeaderCrc(bytes, 0);
    case Usb3Unit.Payload:
      return hasSoundPayloadCrc(bytes, 0, bytes.length);
    default:
      return !bytes.some(Boolean);
  }
}

function provenKey(event: FramedEvent): Key | undefined {
  if (event.unit !== Usb3Unit.LogicalIdle) {
    return [UNSCRAMBLED, IN_STEP].find((key) => isSound(event.unit, descramble(event, key)));
  }
  if (event.bytes.length < IDLE_AS_PROOF) return undefined;
  const skipped = event.bytes.length - IDLE_AS_PROOF;
  const tail = { ...event, bytes: event.bytes.subarray(skipped), keyPosition: (event.keyPosition ?? 0) + skipped };
  const ahead = (positionOfKeys(tail.bytes[0], tail.bytes[1]) - tail.keyPosition + 2 * KEY_PERIOD) % KEY_PERIOD;
  return [UNSCRAMBLED, ahead].find((key) => isSound(event.unit, descramble(tail, key)));
}

/** For a dump so short that its only events are damaged: one sound part is taken as enough. */
function likelyKey(event: FramedEvent): Key | undefined {
  return [UNSCRAMBLED, IN_STEP].find((key) => {
    const bytes = descramble(event, key);
    if (event.unit === Usb3Unit.Header) return bytes.length === HEADER_BYTES && hasSoundControlWord(bytes, 0);
    if (event.unit !== Usb3Unit.LinkCommand) return isSound(event.unit, bytes);
    return (
      hasEqualWords(bytes) ||
      [0, 2].some((at) => hasSoundWord(bytes, at) && linkCommandOf(bitsAt(bytes, at * 8, 11)) !== LinkCommand.Unknown)
    );
  });
}
