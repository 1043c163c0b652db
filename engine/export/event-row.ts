/** An event as one row of a table, in the words of the trace view. */
import { directionOf, pipeOf } from '../trace/hierarchy.ts';
import { packetBytes, payloadLengthOf, payloadOf } from '../trace/payloads.ts';
import { encodeSetup, setupOfTransfer } from '../trace/setup.ts';
import { ROW_MASK } from '../trace/table.ts';
import { durationNsOf, timeOf } from '../trace/times.ts';
import { secondsText } from '../trace/trace-time.ts';
import type { Trace } from '../trace/trace.ts';
import { Direction, type EventRef, Level, TransferType } from '../trace/vocabulary.ts';
import type { Field } from '../usb/field.ts';
import type { BusFaultMarks } from '../view/bus-fault-marks.ts';
import { packetLabel, rowTextOf, type TransferDescriber } from '../view/row-text.ts';

export interface EventRow {
  index: number;
  /** Seconds since the first event, as decimal text, which stays exact where a floating-point number would not. */
  time: string;
  durationNs: number;
  type: string;
  direction: 'in' | 'out' | undefined;
  bus: number | undefined;
  address: number | undefined;
  endpoint: number | undefined;
  result: string | undefined;
  /** Payload bytes moved. `payload` is shorter where the capture lacks some. */
  length: number;
  problems: string[];
  summary: string;
  setup: Uint8Array | undefined;
  payload: Uint8Array;
  /** A whole packet. */
  bytes: Uint8Array | undefined;
  /** The decode of a transfer that some decoder knows. It is worked out only when asked for. */
  fields(): Field[] | undefined;
}

export function eventRowOf(trace: Trace, event: EventRef, decoder: TransferDescriber, faults: BusFaultMarks): EventRow {
  const { level, index } = event;
  const text = faults.addedTo(rowTextOf(trace, event, decoder), event);
  const pipe = pipeOf(trace, level, index);
  const isPacket = level === Level.Packet;
  const setup = level === Level.Transfer ? setupOfTransfer(trace, index) : undefined;
  const payload = payloadOf(trace, level, index);
  const length = payloadLengthOf(trace, level, index);
  const direction = directionOf(trace, level, index);
  const { text: kind } = isPacket ? packetLabel(trace, index) : text.kind;
  return {
    index,
    time: secondsText(timeOf(trace, level, index)),
    durationNs: Math.round(durationNsOf(trace, level, index)),
    type: level === Level.Transfer && pipe ? TransferType[pipe.type] : kind,
    direction: direction === Direction.None ? undefined : direction === Direction.In ? 'in' : 'out',
    bus: isPacket ? trace.packets.chunkOf(index).bus[index & ROW_MASK] : pipe?.bus,
    address: pipe?.address,
    endpoint: pipe?.endpoint,
    result: text.outcome?.text,
    length,
    problems: payload.length < length ? [...text.problems, 'Payload missing from the capture'] : text.problems,
    summary: text.summary,
    setup: setup && encodeSetup(setup),
    payload,
    bytes: isPacket ? packetBytes(trace, index) : undefined,
    fields: () =>
      level === Level.Transfer && decoder.summary(index) !== undefined ? decoder.fields(index) : undefined,
  };
}
