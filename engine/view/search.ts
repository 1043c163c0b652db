import { payloadLengthOf, payloadOf } from '../trace/payloads.ts';
import { encodeSetup, setupOfTransfer } from '../trace/setup.ts';
import type { Trace } from '../trace/trace.ts';
import { Level } from '../trace/vocabulary.ts';
import type { BusFaultMarks } from './bus-fault-marks.ts';
import { hasProblem } from './event-traits.ts';
import { flaggedFields } from './flagged-fields.ts';
import type { EventTest } from './row-filter.ts';
import { rowTextOf, type TransferDescriber } from './row-text.ts';
import type { Search } from './view-types.ts';

/** Takes `55 53`, `5553`, `0x55, 0x53`, `55:53` and `\x55\x53`. */
function parseHexBytes(text: string): Buffer {
  const words = text.split(/0x|\\x|[\s,:;-]+/i).filter(Boolean);
  const digits = words.map((word) => (word.length === 1 ? `0${word}` : word));
  if (digits.length === 0 || !digits.every((word) => /^([\da-f]{2})+$/i.test(word))) {
    throw new Error('Write bytes as pairs of hex digits, such as 55 53 42 43.');
  }
  return Buffer.from(digits.join(''), 'hex');
}

export function searchTest(trace: Trace, search: Search, decoder: TransferDescriber, faults: BusFaultMarks): EventTest {
  if (search.kind === 'problem') {
    return (level, index) =>
      hasProblem(trace, level, index) ||
      faults.has(level, index) ||
      (level === Level.Transfer && flaggedFields(decoder.fields(index)).length > 0);
  }
  if (search.kind === 'bytes') return holdsBytes(trace, [parseHexBytes(search.text)]);
  const wanted = search.text.toLowerCase();
  const isInPayload = holdsBytes(trace, [Buffer.from(search.text, 'utf8'), Buffer.from(search.text, 'utf16le')]);
  return (level, index) => {
    const event = { level, index };
    const { kind, target, summary, outcome, problems } = faults.addedTo(rowTextOf(trace, event, decoder), event);
    const text = `${kind.text} ${target} ${summary} ${problems.join(' ')} ${outcome?.text ?? ''}`;
    return text.toLowerCase().includes(wanted) || isInPayload(level, index);
  };
}

function holdsBytes(trace: Trace, patterns: Buffer[]): EventTest {
  const isIn = ({ buffer, byteOffset, length }: Uint8Array): boolean =>
    length > 0 && patterns.some((pattern) => Buffer.from(buffer, byteOffset, length).includes(pattern));
  return (level, index) => {
    const setup = level === Level.Transfer ? setupOfTransfer(trace, index) : undefined;
    const hasPayload = payloadLengthOf(trace, level, index) > 0;
    return (hasPayload && isIn(payloadOf(trace, level, index))) || (setup !== undefined && isIn(encodeSetup(setup)));
  };
}
