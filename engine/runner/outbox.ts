/**
 * A run's events on their way out of the worker. They lie in shared memory, so the owner can collect them while the
 * script loops, and even after the worker has died.
 */
import { deserialize, serialize } from 'node:v8';
import type { EventRef } from '../trace/vocabulary.ts';
import type { PlainValue } from '../vse/run-types.ts';
import type { RunEvent } from './runner-types.ts';

const CAPACITY = 256 * 1024;
/** The count of bytes written stands before the records. */
const COUNTER_BYTES = 4;
/** A record is its type (1 byte), level (1), index (4) and body length (4), and then the body. */
const HEADER_BYTES = 10;
const NO_LEVEL = 0xff;
const MAX_UTF8_BYTES_PER_UNIT = 3;

enum RecordType {
  Report,
  Mark,
  GoTo,
  Json,
  /** Much slower than JSON, which cannot hold raw bytes. */
  Serialized,
}

export function createOutbox(): SharedArrayBuffer {
  return new SharedArrayBuffer(COUNTER_BYTES + CAPACITY);
}

export class OutboxWriter {
  private readonly written: Int32Array;
  private readonly bytes: Buffer;
  private end = 0;

  /** `flush` returns once the owner has emptied the outbox. */
  constructor(
    outbox: SharedArrayBuffer,
    private readonly flush: (oversized?: RunEvent) => void,
  ) {
    this.written = new Int32Array(outbox, 0, 1);
    this.bytes = Buffer.from(outbox, COUNTER_BYTES);
  }

  add(item: RunEvent): void {
    if (item.kind === 'report') this.append(item, RecordType.Report, item.event, item.text);
    else if (item.kind === 'mark') this.append(item, RecordType.Mark, item.event, item.text);
    else if (item.kind === 'goTo') this.append(item, RecordType.GoTo, item.event, '');
    else if (needsSerializing(item)) this.append(item, RecordType.Serialized, undefined, serialize(item));
    else this.append(item, RecordType.Json, undefined, JSON.stringify(item));
  }

  private append(item: RunEvent, type: RecordType, event: EventRef | undefined, body: string | Buffer): void {
    const room = HEADER_BYTES + body.length * (typeof body === 'string' ? MAX_UTF8_BYTES_PER_UNIT : 1);
    if (this.end + room > CAPACITY) {
      this.flush(room > CAPACITY ? item : undefined);
      this.end = 0;
      if (room > CAPACITY) return;
    }
    const { bytes, end: start } = this;
    const bodyStart = start + HEADER_BYTES;
    const length = typeof body === 'string' ? bytes.write(body, bodyStart) : body.copy(bytes, bodyStart);
    bytes[start] = type;
    bytes[start + 1] = event?.level ?? NO_LEVEL;
    bytes.writeUInt32LE(event?.index ?? 0, start + 2);
    bytes.writeUInt32LE(length, start + 6);
    this.end = bodyStart + length;
    Atomics.store(this.written, 0, this.end);
  }
}

export class OutboxReader {
  private readonly written: Int32Array;
  private readonly bytes: Buffer;
  private taken = 0;

  constructor(outbox: SharedArrayBuffer) {
    this.written = new Int32Array(outbox, 0, 1);
    this.bytes = Buffer.from(outbox, COUNTER_BYTES);
  }

  /** A copy of the records written since the last call. */
  take(): Buffer {
    const start = this.taken;
    this.taken = Atomics.load(this.written, 0);
    return Buffer.from(this.bytes.subarray(start, this.taken));
  }

  /** Only while the writer waits in its `flush`. */
  rewind(): void {
    this.taken = 0;
    Atomics.store(this.written, 0, 0);
  }
}

export function decodeRecords(records: Buffer): RunEvent[] {
  const items: RunEvent[] = [];
  for (let start = 0; start < records.length;) {
    const type: RecordType = records[start];
    const event: EventRef = { level: records[start + 1], index: records.readUInt32LE(start + 2) };
    const bodyStart = start + HEADER_BYTES;
    const end = bodyStart + records.readUInt32LE(start + 6);
    if (type === RecordType.Serialized) items.push(deserialize(new Uint8Array(records.subarray(bodyStart, end))));
    else if (type === RecordType.GoTo) items.push({ kind: 'goTo', event });
    else {
      const text = records.toString('utf8', bodyStart, end);
      if (type === RecordType.Json) items.push(JSON.parse(text));
      else if (type === RecordType.Mark) items.push({ kind: 'mark', text, event });
      else items.push(records[start + 1] === NO_LEVEL ? { kind: 'report', text } : { kind: 'report', text, event });
    }
    start = end;
  }
  return items;
}

/** What an event counts towards a limit on output. */
export function recordSize(item: RunEvent): number {
  if (needsSerializing(item)) return HEADER_BYTES + serialize(item).length;
  return HEADER_BYTES + Buffer.byteLength('text' in item ? item.text : JSON.stringify(item));
}

function needsSerializing(item: RunEvent): boolean {
  return item.kind === 'notify' && holdsBytes(item.params);
}

function holdsBytes(value: PlainValue): boolean {
  return value instanceof Uint8Array || (Array.isArray(value) && value.some(holdsBytes));
}
