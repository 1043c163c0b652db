/** The places at which a recording stops being a full account of the bus, as rising packet indexes. */
import { dataPacketOfTransaction, firstPacketOfTransaction, lastPacketOfTransaction } from '../../trace/hierarchy.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { NONE, PacketKind, PacketNote, Pid, TransactionError, TransactionFlag } from '../../trace/vocabulary.ts';
import { pidOf } from '../../usb/usb2/toggles.ts';
import { oncePerTrace } from '../once-per-trace.ts';

/** How many transactions, of all endpoints together, are searched for a retry. */
const RETRY_REACH = 256;

function notedPackets({ packets }: Trace, notes: number): number[] {
  const found: number[] = [];
  for (let packet = 0; packet < packets.count; packet++) {
    if (packets.chunkOf(packet).notes[packet & ROW_MASK] & notes) found.push(packet);
  }
  return found;
}

export const gapsOf = oncePerTrace((trace) => notedPackets(trace, PacketNote.FoldedBefore | PacketNote.LostBefore));

export const doubtsOf = oncePerTrace((trace) => {
  // Half a place early: a loss lies before the packet that notes it.
  const losses = trace.facts.hasLostData ? notedPackets(trace, PacketNote.LostBefore).map((at) => at - 0.5) : [];
  return [...losses, ...strayPackets(trace), ...doubtfulTransactions(trace)].sort((left, right) => left - right);
});

export function countBelow(places: readonly number[], packet: number): number {
  let low = 0;
  for (let high = places.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (places[middle] < packet) low = middle + 1;
    else high = middle;
  }
  return low;
}

function strayPackets(trace: Trace): number[] {
  const { packets, transactions } = trace;
  const found: number[] = [];
  const takenUpTo = new Float64Array(256).fill(NONE);
  const startOf = (index: number): number =>
    index < transactions.count ? firstPacketOfTransaction(trace, index) : Infinity;
  for (let packet = 0, next = 0, nextStart = startOf(0); packet < packets.count; packet++) {
    const { kind, pid, bus } = packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    for (; nextStart <= packet; nextStart = startOf(++next)) takenUpTo[bus[row]] = lastPacketOfTransaction(trace, next);
    if (packet <= takenUpTo[bus[row]] || kind[row] <= PacketKind.Sof || kind[row] > PacketKind.Other) continue;
    if (pid[row] !== Pid.Nak && kind[row] !== PacketKind.Pre) found.push(packet);
  }
  return found;
}

function doubtfulTransactions(trace: Trace): number[] {
  const found: number[] = [];
  for (let index = 0; index < trace.transactions.count; index++) {
    const { error, flags } = trace.transactions.chunkOf(index);
    if (error[index & ROW_MASK] === TransactionError.None || flags[index & ROW_MASK] & TransactionFlag.Usb3) continue;
    if (isDoubtful(trace, index)) found.push(firstPacketOfTransaction(trace, index));
  }
  return found;
}

/** A fault that both ends noticed and recovered from leaves no doubt about what moved. */
function isDoubtful(trace: Trace, index: number): boolean {
  const { error, flags, token, handshake } = trace.transactions.chunkOf(index);
  const row = index & ROW_MASK;
  if (error[row] === TransactionError.Toggle || flags[row] & TransactionFlag.Split) return true;
  if (handshake[row] !== Pid.None) return handshake[row] !== Pid.Nak;
  if (dataPacketOfTransaction(trace, index) === NONE) return false;
  if (error[row] === TransactionError.Crc5) return token[row] === Pid.In;
  return error[row] === TransactionError.Turnaround && !isRetried(trace, index);
}

function isRetried(trace: Trace, index: number): boolean {
  const { transactions } = trace;
  const { pipe, token } = transactions.chunkOf(index);
  for (let later = index + 1; later < Math.min(transactions.count, index + RETRY_REACH); later++) {
    const chunk = transactions.chunkOf(later);
    const data = dataPacketOfTransaction(trace, later);
    if (chunk.pipe[later & ROW_MASK] !== pipe[index & ROW_MASK] || data === NONE) continue;
    const isSamePid = pidOf(trace, data) === pidOf(trace, dataPacketOfTransaction(trace, index));
    return isSamePid && chunk.token[later & ROW_MASK] === token[index & ROW_MASK];
  }
  return false;
}
