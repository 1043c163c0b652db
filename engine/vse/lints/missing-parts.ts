/** What a verification script cannot do without. */
import type { Analysis } from '../../csl/syntax/analyse.ts';
import { diagnose, type Diagnostic } from '../../csl/syntax/diagnostic.ts';
import { walk } from '../../csl/syntax/walk.ts';
import { missingProcessEvent } from '../run/load-program.ts';

const NO_RESULT =
  'The script can never set a result, so every run counts as FAILED. ' +
  'Call ScriptPassed() or ScriptFailed(), or ScriptForDisplayOnly() if it only reports.';

export function missingParts(analysis: Analysis): Diagnostic[] {
  const { script, symbols } = analysis;
  if (!script.complete) return [];
  const { source } = script.files[0];
  if (!symbols.functions.has('ProcessEvent')) return [missingProcessEvent(source.path)];
  if (maySetResult(analysis)) return [];
  const handlers = ['OnFinishScript', 'ProcessEvent'].map((name) => symbols.functions.get(name));
  const place = handlers.find((handler) => handler?.source === source)?.node.name ?? { start: 0, end: 0 };
  return [diagnose(source, place, { severity: 'warning', code: 'no-result', message: NO_RESULT })];
}

function maySetResult({ symbols, reached }: Analysis): boolean {
  let isPossible = reached.functions.has('ScriptForDisplayOnly');
  for (const { name, body, damaged } of symbols.functions.values()) {
    if (!reached.functions.has(name)) continue;
    isPossible ||= damaged;
    walk(body, (node) => {
      const root = node.kind === 'assignment' ? node.target.root : undefined;
      isPossible ||= root?.kind === 'member' && root.name.text === 'Result';
    });
  }
  return isPossible;
}
