import { messageOf } from '../../common/errors.ts';
import { ScriptError } from '../../csl/runtime/script-error.ts';
import type { Diagnostic } from '../../csl/syntax/diagnostic.ts';
import type { EventRef } from '../../trace/vocabulary.ts';
import { likelyFeature } from '../catalogue/unsupported.ts';
import { RUN_LIMITS } from '../limits.ts';
import type { ScriptDiagnostic } from '../run-types.ts';

const LONGEST_NOTE = 2000;

export function fromCompiler(diagnostic: Diagnostic): ScriptDiagnostic {
  const { severity, code, message, file, line, column, endColumn, sourceLine } = diagnostic;
  const feature = code.startsWith('unknown-') && likelyFeature(sourceLine.slice(column - 1, endColumn - 1));
  const hint = feature ? ` It seems to belong to ${feature}, which is unsupported.` : '';
  return { severity, message: message + hint, file, line, column, sourceLine };
}

export function fromThrown(error: unknown): ScriptDiagnostic {
  const message = messageOf(error);
  if (!(error instanceof ScriptError) || error.frames.length === 0) return { severity: 'error', message };
  const stack = error.frames.map(({ name, file, line, column }) => ({ name, file, line, column }));
  return { ...fromCompiler({ ...error.frames[0], severity: 'error', code: error.code, message }), stack };
}

/** What the engine has to say about one script. */
export class DiagnosticLog {
  private readonly entries: ScriptDiagnostic[] = [];
  private notes = 0;

  constructor(private readonly isStrict = false) {}

  get hasErrors(): boolean {
    return this.entries.some(({ severity }) => severity === 'error');
  }

  add(diagnostic: ScriptDiagnostic, event?: EventRef): void {
    const severity = this.isStrict && diagnostic.severity === 'warning' ? 'error' : diagnostic.severity;
    this.entries.push({ ...diagnostic, severity, ...(event && { event }) });
  }

  note(message: string, event?: EventRef): void {
    if (++this.notes > RUN_LIMITS.notes) return;
    const shown = message.length > LONGEST_NOTE ? `${message.slice(0, LONGEST_NOTE)}…` : message;
    this.add({ severity: 'info', message: shown }, event);
  }

  all(): ScriptDiagnostic[] {
    const leftOut = this.notes - RUN_LIMITS.notes;
    if (leftOut <= 0) return this.entries;
    return [...this.entries, { severity: 'info', message: `${leftOut} more notes were left out.` }];
  }
}
