import { isAbsolute } from 'node:path';
import { z } from 'zod';

/** One thing that the window may ask of the main process. */
export interface Request<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  schema: Schema;
  /** Never set; it only carries the type. */
  result: Result;
}

/** Declares a request: `request(z.object({ id: z.number() })).returns<Row[]>()`. */
export function request<Schema extends z.ZodType>(
  schema: Schema,
): { returns<Result = void>(): Request<Schema, Result> } {
  return { returns: () => ({ schema, result: undefined as never }) };
}

export const filePath = z.string().max(32_768).refine(isAbsolute, 'The path must be absolute.');
