/** Phrases that the terminal, JUnit and the HTML page share. */
import { counted, grouped } from '../common/number-text.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, LEVEL_NAMES, LEVELS } from '../trace/vocabulary.ts';
import type { CallFrame, RunResult, ScriptDiagnostic, Verdict } from '../vse/run-types.ts';

export type Tone = 'bad' | 'warn' | 'good' | 'quiet';

/** The worst come first. */
export const VERDICTS: Record<Verdict, { tone: Tone; counted: string }> = {
  ERROR: { tone: 'bad', counted: 'in error' },
  FAILED: { tone: 'bad', counted: 'failed' },
  STOPPED: { tone: 'warn', counted: 'stopped' },
  PASSED_WARNING: { tone: 'warn', counted: 'passed with a warning' },
  PASSED_WITH_NOTE: { tone: 'good', counted: 'passed with a note' },
  PASSED: { tone: 'good', counted: 'passed' },
  DONE: { tone: 'quiet', counted: 'done' },
  NOT_APPLICABLE: { tone: 'quiet', counted: 'not applicable' },
};

export const SEVERITY_TONES = { error: 'bad', warning: 'warn', info: 'quiet' } as const;

/** Such as `2 failed`, for each verdict that occurs, the worst first. */
export function tallyVerdicts(verdicts: Verdict[]): { tone: Tone; text: string }[] {
  return Object.entries(VERDICTS).flatMap(([verdict, { tone, counted }]) => {
    const count = verdicts.filter((one) => one === verdict).length;
    return count === 0 ? [] : [{ tone, text: `${grouped(count)} ${counted}` }];
  });
}

export function eventName({ level, index }: EventRef): string {
  return `${LEVEL_NAMES[level]} ${index}`;
}

/** Such as `pcap, USB 2.0 wire, 2,182 packets, 168 transfers`. */
export function traceOutline(trace: Trace): string {
  const levels = LEVELS.filter((level) => trace.count(level) > 0);
  const counts = levels.map((level) => counted(trace.count(level), LEVEL_NAMES[level]));
  return [trace.facts.format, ...trace.facts.contents, ...counts].join(', ');
}

/** All that must stand beside a verdict: the trace's warnings, why no event came, and the script's own diagnostics. */
export function remarksOn(result: RunResult): ScriptDiagnostic[] {
  const remarks = result.traceWarnings.map((message): ScriptDiagnostic => ({ severity: 'warning', message }));
  if (result.whyNothingDelivered) remarks.push({ severity: 'info', message: result.whyNothingDelivered });
  const isNew = (remark: ScriptDiagnostic): boolean =>
    !result.diagnostics.some((one) => one.message === remark.message);
  return [...remarks.filter(isNew), ...result.diagnostics];
}

const SHOWN_FRAMES = 12;
const SHOWN_SOURCE_CHARACTERS = 200;

/** `file:line:column: severity: message`, and then the source line, the event and the calls, where known. */
export function diagnosticLines(diagnostic: ScriptDiagnostic, nameOf = (path: string): string => path): string[] {
  const { severity, message, sourceLine, column, event, stack = [] } = diagnostic;
  const place = placeOf(diagnostic, nameOf);
  const lines = [`${place && `${place}: `}${severity}: ${message}`];
  if (sourceLine !== undefined) {
    const start = Math.max(0, (column ?? 0) - SHOWN_SOURCE_CHARACTERS + 40);
    const shown = sourceLine.slice(start, start + SHOWN_SOURCE_CHARACTERS).replaceAll('\t', ' ');
    lines.push(`    ${shown}`);
    if (column !== undefined) lines.push(`    ${'^'.padStart(column - start)}`);
  }
  if (event) lines.push(`    while processing ${eventName(event)}`);
  for (const frame of stack.slice(0, SHOWN_FRAMES)) {
    lines.push(`    in ${frame.name}${frame.file ? ` (${placeOf(frame, nameOf)})` : ''}`);
  }
  if (stack.length > SHOWN_FRAMES) lines.push(`    and ${counted(stack.length - SHOWN_FRAMES, 'more call')}`);
  return lines;
}

function placeOf({ file, line, column }: Omit<CallFrame, 'name'>, nameOf: (path: string) => string): string {
  return file === undefined ? '' : [nameOf(file), line, column].filter((part) => part !== undefined).join(':');
}
