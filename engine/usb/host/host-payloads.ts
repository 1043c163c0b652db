/** Keeps a host-side transfer's payload as segments, which point into the capture. */
import type { HostRecord } from '../../capture/host/host-record.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';

/** Stores up to `length` bytes of the record's data as the transfer's payload. */
export function storeSegments(trace: Trace, transfer: number, record: HostRecord, length: number): void {
  const { capturedLength, dataOffset, frameCount } = record;
  const first = trace.segments.count;
  if (frameCount === 0) {
    if (capturedLength === 0 || length === 0) return;
    appendSegment(trace, dataOffset, Math.min(length, capturedLength));
  }
  for (let frame = 0, room = length; frame < frameCount; frame++) {
    const offset = record.frameOffsets[frame];
    const held = Math.max(0, Math.min(record.frameLengths[frame], capturedLength - offset, room));
    appendSegment(trace, held > 0 ? dataOffset + offset : 0, held);
    // Bytes after a hole would stand at the wrong position.
    room = held < record.frameLengths[frame] ? 0 : room - held;
  }
  const chunk = trace.transfers.chunkOf(transfer);
  chunk.firstSegment[transfer & ROW_MASK] = first;
  chunk.segmentCount[transfer & ROW_MASK] = trace.segments.count - first;
}

function appendSegment(trace: Trace, offset: number, length: number): void {
  const segment = trace.segments.append();
  const chunk = trace.segments.chunkOf(segment);
  chunk.offset[segment & ROW_MASK] = offset;
  chunk.length[segment & ROW_MASK] = length;
}

/** Cuts the payload down to the `length` bytes that moved, and returns how many of them the capture holds. */
export function trimSegments(trace: Trace, transfer: number, length: number): number {
  const { firstSegment, segmentCount } = trace.transfers.chunkOf(transfer);
  const first = firstSegment[transfer & ROW_MASK];
  let held = 0;
  for (let segment = first; segment < first + segmentCount[transfer & ROW_MASK]; segment++) {
    const lengths = trace.segments.chunkOf(segment).length;
    if (lengths[segment & ROW_MASK] > length - held) lengths[segment & ROW_MASK] = length - held;
    held += lengths[segment & ROW_MASK];
  }
  return held;
}

/** Returns whether any isochronous frame of the completion failed. */
export function storeFrameStatuses(trace: Trace, transfer: number, record: HostRecord): boolean {
  const { firstSegment, segmentCount } = trace.transfers.chunkOf(transfer);
  let hasFailed = false;
  for (let frame = 0; frame < record.frameCount; frame++) {
    if (record.frameStatuses[frame] === 0) continue;
    hasFailed = true;
    const segment = firstSegment[transfer & ROW_MASK] + frame;
    if (frame < segmentCount[transfer & ROW_MASK]) {
      trace.segments.chunkOf(segment).hostStatus[segment & ROW_MASK] = record.frameStatuses[frame];
    }
  }
  return hasFailed;
}
