import { z } from 'zod';
import type { Tone } from '../../engine/report/wording.ts';
import type { Halt } from '../../engine/runner/debug/debug-types.ts';
import type { EventRef } from '../../engine/trace/vocabulary.ts';
import type { Question } from '../../engine/vse/host.ts';
import type { Verdict } from '../../engine/vse/run-types.ts';
import { breakpointList } from '../editor/debug-contract.ts';
import { filePath, request } from '../ipc/request.ts';
import type { OutputLine } from '../output/contract.ts';

/** What a script waits for. */
export type Prompt =
  Question | { kind: 'pause'; event?: EventRef } | { kind: 'write'; path: string } | ({ kind: 'halt' } & Halt);

interface RunVerdict {
  verdict: Verdict;
  tone: Tone;
  /** The words after a count of such verdicts, as in `2 in error`. */
  counted: string;
  /** Lower is worse. */
  rank: number;
  /** Sentences that must stand beside the verdict, such as that the trace is damaged. */
  cautions: string[];
  /** The first error's message. */
  error?: string;
  eventsDelivered: number;
  seconds: number;
}

export interface RunSummary {
  id: number;
  traceId: number;
  scriptPath: string;
  name: string;
  /** Milliseconds since 1970. */
  startedAt: number;
  /** The script file's time of change when the run began. */
  scriptChangedAt: number;
  /** How much of the trace has been walked, 0 to 1; absent while the run waits for its turn. */
  fraction?: number;
  isDebugged: boolean;
  lineCount: number;
  /** A screenful, while the script runs. */
  lastLines?: OutputLine[];
  prompt?: Prompt & { id: number };
  /** Present once the run has ended. */
  result?: RunVerdict;
}

const id = z.int();

export const runRequests = {
  /** Each run replaces that script's last one on the trace. */
  'runs.start': request(
    z.object({
      traceId: id,
      scriptPaths: z.array(filePath).min(1).max(10_000),
      unsavedTexts: z.record(filePath, z.string()),
      /** Makes them debug runs. */
      breakpoints: breakpointList.optional(),
    }),
  ).returns(),
  'runs.stop': request(z.array(id).max(10_000)).returns(),
  /** Stops a run and drops its output. Its markers stay. */
  'runs.close': request(z.array(id).max(10_000)).returns(),
  /** A button's name or the text entered; `null` if the prompt was dismissed; `true` to resume or to allow; a step after a halt. */
  'runs.answer': request(
    z.object({ runId: id, promptId: id, answer: z.union([z.string(), z.boolean(), z.null()]) }),
  ).returns(),
  'runs.reloadSaved': request(id).returns(),
  /** Gives the file, or nothing if the user cancelled. */
  'runs.saveReport': request(id).returns<string | undefined>(),
  'runs.openLastReport': request(z.void()).returns(),
};

export interface RunEvents {
  'runs.changed': RunSummary[];
  'runs.goTo': { traceId: number; event: EventRef };
}
