import type { ExchangeColumns } from '../trace/columns.ts';
import { splitOfTransaction } from '../trace/hierarchy.ts';
import { ROW_MASK, setRare } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { NONE, type TransactionError, type TransactionFlag } from '../trace/vocabulary.ts';

/** Flags a transaction, and its split transaction with it. */
export function flagExchange(trace: Trace, transaction: number, flag: TransactionFlag): void {
  trace.transactions.chunkOf(transaction).flags[transaction & ROW_MASK] |= flag;
  const split = splitOfTransaction(trace, transaction);
  if (split !== NONE) trace.splits.chunkOf(split).flags[split & ROW_MASK] |= flag;
}

/** Gives a transaction, and its split transaction, an error unless it has one. */
export function faultExchange(trace: Trace, transaction: number, error: TransactionError): void {
  keepFirstError(trace.transactions.chunkOf(transaction), transaction & ROW_MASK, error);
  const split = splitOfTransaction(trace, transaction);
  if (split !== NONE) keepFirstError(trace.splits.chunkOf(split), split & ROW_MASK, error);
}

function keepFirstError(chunk: ExchangeColumns, row: number, error: TransactionError): void {
  if (chunk.error[row] === 0) setRare(chunk, 'error', row, error);
}
