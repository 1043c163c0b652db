/** Packetry's bus events, which it stores as pcapng custom blocks. */
import { BusCondition, PacketNote, Speed } from '../../trace/vocabulary.ts';
import type { RecordSink, Timestamp } from '../records.ts';
import type { CaptureInterface } from './link-type.ts';

export const PACKETRY_ENTERPRISE = 62392;
/** The event word without its code: Packetry's mark and format version 0. */
export const PACKETRY_EVENT_TAG = 0x334300;

const STOPPED_ON_REQUEST = 1;
const STOPPED_BUFFER_FULL = 2;
const STOPPED_ON_ERROR = 3;
/** Codes 4 to 7 start a capture at these speeds, and 8 to 11 change to them. */
const FIRST_SPEED_CODE = 4;
const SPEEDS = [Speed.High, Speed.Full, Speed.Low, Speed.Unknown];

const CONDITIONS = new Map([
  [12, BusCondition.Se0],
  [13, BusCondition.ChirpJ],
  [14, BusCondition.ChirpK],
  [15, BusCondition.Se1],
  [16, BusCondition.LineJ],
  [17, BusCondition.LineK],
  [18, BusCondition.LineJ],
  [19, BusCondition.LineK],
  [20, BusCondition.Se1],
  [21, BusCondition.VbusOff],
  [22, BusCondition.VbusOn],
  [25, BusCondition.Reset],
  [28, BusCondition.Suspend],
  [29, BusCondition.Resume],
  [30, BusCondition.KeepAlive],
]);
const INSTANT = new Set([BusCondition.VbusOff, BusCondition.VbusOn, BusCondition.KeepAlive]);

export function readPacketryEvent(sink: RecordSink, source: CaptureInterface, code: number, time: Timestamp): void {
  const { seconds, nanoseconds } = time;
  const condition = CONDITIONS.get(code);
  if (condition !== undefined) {
    const durationNs = INSTANT.has(condition) ? 0 : undefined;
    sink.busCondition({ seconds, nanoseconds, bus: source.bus, condition, durationNs });
  } else if (code >= FIRST_SPEED_CODE && code < FIRST_SPEED_CODE + 2 * SPEEDS.length) {
    source.speed = SPEEDS[(code - FIRST_SPEED_CODE) % SPEEDS.length];
  } else if (code >= STOPPED_ON_REQUEST && code <= STOPPED_ON_ERROR) {
    sink.gap(source.bus, { seconds, nanoseconds }, PacketNote.LostBefore);
    if (code === STOPPED_BUFFER_FULL) sink.warn("The recording ended early: the analyzer's buffer was full.");
    if (code === STOPPED_ON_ERROR) sink.warn('The recording ended early with an analyzer error.');
  }
}
