import { printable } from '../../report/printable.ts';
import { diagnosticLines, SEVERITY_TONES } from '../../report/wording.ts';
import type { ScriptDiagnostic } from '../../vse/run-types.ts';
import { shortPath } from '../short-path.ts';
import { indented } from './style.ts';

export function diagnosticText(diagnostic: ScriptDiagnostic, column: number, nameOf = shortPath): string {
  const [headline, ...context] = diagnosticLines(diagnostic, nameOf);
  // Never wrapped, so that the caret stays under its character.
  const below = context.map((line) => `${' '.repeat(column)}${printable(line)}\n`);
  return indented(headline, column, SEVERITY_TONES[diagnostic.severity]) + below.join('');
}
