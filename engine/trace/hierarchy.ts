/** How the four levels contain one another. */
import type { ExchangeColumns } from './columns.ts';
import type { Pipe } from './devices.ts';
import { ROW_MASK } from './table.ts';
import type { Trace } from './trace.ts';
import { Direction, type EventRef, Level, NONE, PacketKind, Pid, TransactionFlag, TransferFlag } from './vocabulary.ts';

export function firstPacketOfTransaction(trace: Trace, transaction: number): number {
  return trace.transactions.chunkOf(transaction).firstPacket[transaction & ROW_MASK];
}

export function lastPacketOfTransaction(trace: Trace, transaction: number): number {
  const chunk = trace.transactions.chunkOf(transaction);
  const row = transaction & ROW_MASK;
  return chunk.firstPacket[row] + chunk.lastDistance[row];
}

export function dataPacketOfTransaction(trace: Trace, transaction: number): number {
  const chunk = trace.transactions.chunkOf(transaction);
  const row = transaction & ROW_MASK;
  const distancePlusOne = chunk.dataDistancePlusOne[row];
  return distancePlusOne === 0 ? NONE : chunk.firstPacket[row] + distancePlusOne - 1;
}

/** A USB 3 transaction is its request, data and answer; one ACK may end a transaction and open the next. */
export function packetsOfTransaction(trace: Trace, transaction: number): number[] {
  const first = firstPacketOfTransaction(trace, transaction);
  const last = lastPacketOfTransaction(trace, transaction);
  if (trace.transactions.chunkOf(transaction).flags[transaction & ROW_MASK] & TransactionFlag.Usb3) {
    return [...new Set([first, dataPacketOfTransaction(trace, transaction), last])].filter((one) => one !== NONE);
  }
  const bus = trace.packets.chunkOf(first).bus[first & ROW_MASK];
  const packets: number[] = [];
  for (let packet = first; packet <= last; packet++) {
    const chunk = trace.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    if (chunk.kind[row] !== PacketKind.BusCondition && chunk.bus[row] === bus) packets.push(packet);
  }
  return packets;
}

/** Transactions overlap only in USB 3 bursts and on parallel buses, so an owner is never far back. */
const OVERLAP_REACH = 64;

export function transactionOfPacket(trace: Trace, packet: number): number {
  let after = trace.transactions.count;
  for (let low = 0; low < after;) {
    const middle = (low + after) >>> 1;
    if (firstPacketOfTransaction(trace, middle) <= packet) low = middle + 1;
    else after = middle;
  }
  for (let candidate = after - 1; candidate >= Math.max(0, after - OVERLAP_REACH); candidate--) {
    if (lastPacketOfTransaction(trace, candidate) < packet) continue;
    if (packetsOfTransaction(trace, candidate).includes(packet)) return candidate;
  }
  return NONE;
}

export function splitOfTransaction(trace: Trace, transaction: number): number {
  return trace.transactions.chunkOf(transaction).splitPlusOne[transaction & ROW_MASK] - 1;
}

export function transferOfTransaction(trace: Trace, transaction: number): number {
  return trace.transactions.chunkOf(transaction).transferPlusOne[transaction & ROW_MASK] - 1;
}

export function exchangeChunkOf(trace: Trace, level: Level.Transaction | Level.Split, index: number): ExchangeColumns {
  return level === Level.Transaction ? trace.transactions.chunkOf(index) : trace.splits.chunkOf(index);
}

export function transactionsOfSplit(trace: Trace, split: number): number[] {
  const chunk = trace.splits.chunkOf(split);
  const row = split & ROW_MASK;
  const transactions: number[] = [];
  for (let index = chunk.firstTransaction[row]; index <= chunk.lastTransaction[row]; index++) {
    if (splitOfTransaction(trace, index) === split) transactions.push(index);
  }
  return transactions;
}

export function transactionsOfTransfer(trace: Trace, transfer: number): number[] {
  const chunk = trace.transfers.chunkOf(transfer);
  const row = transfer & ROW_MASK;
  const transactions: number[] = [];
  if (chunk.flags[row] & TransferFlag.HostSide) return transactions;
  for (let index = chunk.firstTransaction[row]; index <= chunk.lastTransaction[row]; index++) {
    if (transferOfTransaction(trace, index) === transfer) transactions.push(index);
  }
  return transactions;
}

/** The events directly below, in order. A transfer through a hub has split transactions as its children. */
export function childrenOf(trace: Trace, { level, index }: EventRef): EventRef[] {
  const at = (childLevel: Level, indexes: number[]): EventRef[] =>
    indexes.map((child) => ({ level: childLevel, index: child }));
  switch (level) {
    case Level.Packet:
      return [];
    case Level.Transaction:
      return at(Level.Packet, packetsOfTransaction(trace, index));
    case Level.Split:
      return at(Level.Transaction, transactionsOfSplit(trace, index));
    case Level.Transfer: {
      const transactions = transactionsOfTransfer(trace, index);
      const splits = new Set(transactions.map((transaction) => splitOfTransaction(trace, transaction)));
      return splits.has(NONE) ? at(Level.Transaction, transactions) : at(Level.Split, [...splits]);
    }
  }
}

export function parentOf(trace: Trace, { level, index }: EventRef): EventRef | undefined {
  const at = (parentLevel: Level, parent: number): EventRef | undefined =>
    parent === NONE ? undefined : { level: parentLevel, index: parent };
  switch (level) {
    case Level.Packet:
      return at(Level.Transaction, transactionOfPacket(trace, index));
    case Level.Transaction:
      return (
        at(Level.Split, splitOfTransaction(trace, index)) ?? at(Level.Transfer, transferOfTransaction(trace, index))
      );
    case Level.Split:
      return at(Level.Transfer, trace.splits.chunkOf(index).transferPlusOne[index & ROW_MASK] - 1);
    case Level.Transfer:
      return undefined;
  }
}

/** `NONE` for a host-side transfer. */
export function firstPacketOf(trace: Trace, level: Level, index: number): number {
  if (level === Level.Packet) return index;
  const transaction = endTransactionOf(trace, level, index, 'firstTransaction');
  return transaction === NONE ? NONE : firstPacketOfTransaction(trace, transaction);
}

/** `NONE` for a host-side transfer. */
export function lastPacketOf(trace: Trace, level: Level, index: number): number {
  if (level === Level.Packet) return index;
  const transaction = endTransactionOf(trace, level, index, 'lastTransaction');
  return transaction === NONE ? NONE : lastPacketOfTransaction(trace, transaction);
}

function endTransactionOf(
  trace: Trace,
  level: Level,
  index: number,
  end: 'firstTransaction' | 'lastTransaction',
): number {
  const row = index & ROW_MASK;
  if (level === Level.Transaction) return index;
  if (level === Level.Split) return trace.splits.chunkOf(index)[end][row];
  const chunk = trace.transfers.chunkOf(index);
  return chunk.flags[row] & TransferFlag.HostSide ? NONE : chunk[end][row];
}

/** Every packet of an event, each once, in trace order. */
export function packetsOf(trace: Trace, event: EventRef): number[] {
  if (event.level === Level.Packet) return [event.index];
  const packets = childrenOf(trace, event).flatMap((child) => packetsOf(trace, child));
  return [...new Set(packets)].sort((left, right) => left - right);
}

/** Undefined for a packet that is part of no transaction. */
export function pipeOf(trace: Trace, level: Level, index: number): Pipe | undefined {
  if (level === Level.Packet) {
    const transaction = transactionOfPacket(trace, index);
    return transaction === NONE ? undefined : pipeOf(trace, Level.Transaction, transaction);
  }
  const chunk = level === Level.Transfer ? trace.transfers.chunkOf(index) : exchangeChunkOf(trace, level, index);
  return trace.pipes[chunk.pipe[index & ROW_MASK]];
}

/** A packet has its sender's direction, and the levels above that of their data. */
export function directionOf(trace: Trace, level: Level, index: number): Direction {
  const row = index & ROW_MASK;
  if (level === Level.Packet) return trace.packets.chunkOf(index).direction[row];
  if (level === Level.Transfer) return trace.transfers.chunkOf(index).direction[row];
  return tokenDirection(exchangeChunkOf(trace, level, index).token[row]);
}

function tokenDirection(token: Pid): Direction {
  if (token === Pid.In) return Direction.In;
  return token === Pid.Out || token === Pid.Setup || token === Pid.Ping ? Direction.Out : Direction.None;
}
