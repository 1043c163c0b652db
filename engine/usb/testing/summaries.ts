/** Decoded rows as short lines, so that a test can state a whole level at once. */
import { hex, indexes } from '../../testing/bytes.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import {
  Direction,
  Level,
  Pid,
  TransactionError,
  TransactionFlag,
  TransferFlag,
  TransferStatus,
  TransferType,
} from '../../trace/vocabulary.ts';

const words = (...parts: unknown[]) => parts.filter(Boolean).join(' ');

/** Such as `In 3.1 Ack Retry`. */
export function exchangeLines(trace: Trace, level: Level.Transaction | Level.Split = Level.Transaction) {
  return indexes(trace.count(level)).map((index) => {
    const chunk = level === Level.Split ? trace.splits.chunkOf(index) : trace.transactions.chunkOf(index);
    const row = index & ROW_MASK;
    const { address, endpoint } = trace.pipes[chunk.pipe[row]];
    const flags = chunk.flags[row];
    return words(
      `${Pid[chunk.token[row]]} ${address}.${endpoint}`,
      chunk.handshake[row] && Pid[chunk.handshake[row]],
      flags & TransactionFlag.Retry && 'Retry',
      flags & TransactionFlag.Ambiguous ? 'Ambiguous' : !(flags & TransactionFlag.Complete) && 'Incomplete',
      chunk.error[row] && `!${TransactionError[chunk.error[row]]}`,
    );
  });
}

/** Such as `Bulk In 3.1 Completed 0102`; a long payload is given by its length. */
export function transferLines(trace: Trace) {
  return indexes(trace.transfers.count).map((index) => {
    const chunk = trace.transfers.chunkOf(index);
    const row = index & ROW_MASK;
    const { address, endpoint, type } = trace.pipes[chunk.pipe[row]];
    const payload = payloadOf(trace, Level.Transfer, index);
    return words(
      `${TransferType[type]} ${Direction[chunk.direction[row]]} ${address}.${endpoint}`,
      TransferStatus[chunk.status[row]],
      payload.length > 8 ? `${payload.length} bytes` : hex(payload),
      ...[TransferFlag.HasError, TransferFlag.DataMissing, TransferFlag.StartMissing].map(
        (flag) => chunk.flags[row] & flag && TransferFlag[flag],
      ),
    );
  });
}
