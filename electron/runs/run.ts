import { basename } from 'node:path';
import { counted } from '../../engine/common/number-text.ts';
import type { RunDigest } from '../../engine/report/run-digest.ts';
import { diagnosticLines, remarksOn, VERDICTS } from '../../engine/report/wording.ts';
import type { Breakpoint } from '../../engine/runner/debug/debug-types.ts';
import type { RunHandle, RunOutcome } from '../../engine/runner/runner-types.ts';
import type { ScriptDiagnostic } from '../../engine/vse/run-types.ts';
import { scriptName } from '../../engine/vse/script-library.ts';
import type { OutputLine, SourcePlace } from '../output/contract.ts';
import { forDisplay } from '../output/for-display.ts';
import { OutputLog } from '../output/output-log.ts';
import type { Prompt, RunSummary } from './contract.ts';

type Reply = string | boolean | null;

const SCREENFUL = 60;

let lastId = 0;

/** One script on one trace as the window knows it: queued, running, waiting for an answer, or ended. */
export class Run {
  readonly id = ++lastId;
  startedAt = Date.now();
  scriptChangedAt = 0;
  fraction: number | undefined;
  handle: RunHandle | undefined;
  /** Only a debug run has any. */
  breakpoints: Breakpoint[] | undefined;
  digest: RunDigest | undefined;
  outcome: RunOutcome | undefined;
  /** Settles when nothing more is done for the run: no marker added, no log saved. */
  finished: Promise<void> = Promise.resolve();
  /** Ends a run that has no handle yet. */
  readonly stopping = new AbortController();
  /** The app's own cautions, beside the engine's. */
  readonly notes: string[] = [];
  /** The capture file is no longer the one that was read. */
  isTraceOutdated = false;
  private waiting: { prompt: Prompt & { id: number }; reply(answer: Reply): void } | undefined;

  constructor(
    readonly traceId: number,
    readonly tracePath: string,
    readonly scriptPath: string,
    readonly log = new OutputLog(),
  ) {}

  ask(prompt: Prompt): Promise<Reply> {
    return new Promise((reply) => (this.waiting = { prompt: { ...prompt, id: ++lastId }, reply }));
  }

  /** A second click on a prompt must not answer the next one, hence `promptId`. */
  answer(promptId: number, answer: Reply): void {
    if (this.waiting?.prompt.id !== promptId) return;
    this.waiting.reply(answer);
    this.waiting = undefined;
  }

  stop(): void {
    this.stopping.abort();
    this.waiting = undefined;
    this.handle?.stop();
  }

  noteOutdatedTrace(): void {
    this.isTraceOutdated = true;
    this.notes.push('The capture file has changed since it was opened. Open it again to check what it holds now.');
  }

  end(outcome: RunOutcome): void {
    this.waiting = undefined;
    this.outcome = outcome;
    this.log.appendLast(remarksOn(outcome).flatMap(linesOf));
  }

  summary(): RunSummary {
    const { id, traceId, scriptPath, startedAt, scriptChangedAt, fraction, outcome } = this;
    const result = outcome && {
      verdict: outcome.verdict,
      ...VERDICTS[outcome.verdict],
      rank: Object.keys(VERDICTS).indexOf(outcome.verdict),
      cautions: [...cautionsOf(outcome), ...this.notes],
      error: outcome.diagnostics.find(({ severity }) => severity === 'error')?.message.slice(0, 1000),
      eventsDelivered: outcome.eventsDelivered,
      seconds: outcome.seconds,
    };
    const [name, lineCount, prompt] = [scriptName(scriptPath), this.log.length, this.waiting?.prompt];
    const lastLines = outcome
      ? undefined
      : this.log.read(Math.max(0, lineCount - SCREENFUL), SCREENFUL).map(forDisplay);
    return {
      id,
      isDebugged: this.breakpoints !== undefined,
      traceId,
      scriptPath,
      name,
      startedAt,
      scriptChangedAt,
      fraction,
      lineCount,
      lastLines,
      prompt,
      result,
    };
  }
}

/** The outcome of a run that the engine did not see to its end here. */
export function outcomeOf(known: Pick<RunOutcome, 'verdict'> & Partial<RunOutcome>): RunOutcome {
  const nothing = { description: '', eventsDelivered: 0, diagnostics: [], traceWarnings: [], globals: {} };
  return { ...nothing, hasStarted: false, seconds: 0, ...known };
}

/** A verdict may rest on something that the script was warned about, such as a feature that is unsupported. */
function cautionsOf({ traceWarnings, whyNothingDelivered, diagnostics }: RunOutcome): string[] {
  const [first, ...more] = diagnostics.filter(
    ({ severity, message }) => severity === 'warning' && !traceWarnings.includes(message),
  );
  const rest = more.length > 0 ? ` The output has ${counted(more.length, 'more warning')}.` : '';
  return [...traceWarnings, whyNothingDelivered ?? [], first ? first.message + rest : []].flat();
}

/** Each line leads to what it names: the source, the event, or a caller. */
function linesOf(diagnostic: ScriptDiagnostic): OutputLine[] {
  const { severity, event, stack = [] } = diagnostic;
  const brief = { ...withoutFolder(diagnostic), stack: stack.map(withoutFolder) };
  const opening = diagnosticLines({ ...brief, event: undefined, stack: [] });
  const rest = diagnosticLines(brief).slice(opening.length);
  const targets = [...(event ? [{ event }] : []), ...stack.map((frame) => ({ source: placeOf(frame) }))];
  return [
    ...opening.map((text) => ({ text, severity, source: placeOf(diagnostic) })),
    ...rest.map((text, position) => ({ text, severity, ...targets[position] })),
  ];
}

/** A whole path would push the message out of view, and the line is a link to the file. */
function withoutFolder<Place extends { file?: string }>(place: Place): Place {
  return { ...place, file: place.file && basename(place.file) };
}

function placeOf({ file, line, column }: Partial<SourcePlace>): SourcePlace | undefined {
  return file === undefined ? undefined : { file, line, column };
}
