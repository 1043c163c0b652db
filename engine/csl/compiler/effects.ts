import type { Symbols } from '../syntax/symbols.ts';
import type { Expression, Member, Variable } from '../syntax/tree.ts';
import { walk } from '../syntax/walk.ts';
import { displayName } from '../syntax/name-problems.ts';
import type { Operand } from './code-writer.ts';

/** What evaluating some expressions may change. */
export class Effects {
  private readonly assigned: (Variable | Member)[] = [];
  private runsScriptCode = false;

  constructor(expressions: readonly Expression[], symbols: Symbols) {
    for (const expression of expressions) {
      walk(expression, (node) => {
        if (node.kind === 'assignment') this.assigned.push(node.target.root);
        if (node.kind !== 'call') return;
        this.runsScriptCode ||= node.name.text === 'Call' || symbols.functions.has(node.name.text);
      });
    }
  }

  /** Whether an operand that was evaluated earlier could read differently afterwards. */
  mayChange({ variable, borrowed }: Operand): boolean {
    if (variable === undefined) return borrowed === true && (this.runsScriptCode || this.assigned.length > 0);
    return (
      (this.runsScriptCode && !variable.local) || this.assigned.some((root) => displayName(root) === variable.name)
    );
  }
}
