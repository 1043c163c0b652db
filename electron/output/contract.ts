import { z } from 'zod';
import type { EventRef } from '../../engine/trace/vocabulary.ts';
import { request } from '../ipc/request.ts';

export interface SourcePlace {
  file: string;
  line?: number;
  column?: number;
}

export interface OutputLine {
  text: string;
  /** The event during which it was printed. */
  event?: EventRef;
  /** Set on the engine's own lines, which a script cannot imitate. */
  severity?: 'error' | 'warning' | 'info';
  source?: SourcePlace;
  /** A file that the script wrote. */
  writtenFile?: string;
}

const runId = z.int();
const line = z.int().nonnegative();

export const outputRequests = {
  /** Very long lines come shortened. */
  'output.lines': request(z.object({ runId, first: line, count: line.max(2000) })).returns<OutputLine[]>(),
  /** The nearest line that holds `text`, starting with line `from` and wrapping around. */
  'output.find': request(
    z.object({ runId, text: z.string().min(1).max(10_000), from: z.int(), step: z.literal([1, -1]) }),
  ).returns<number | undefined>(),
  'output.copy': request(z.object({ runId, first: line, count: line })).returns(),
  /** Asks for a file, or for a folder if there are several runs. Gives nothing if that was cancelled. */
  'output.save': request(z.array(runId).min(1).max(10_000)).returns<string | undefined>(),
};
