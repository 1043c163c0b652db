import type { Declaration } from '../catalogue/declarations.ts';
import { diagnose, type Diagnostic, type Problem } from './diagnostic.ts';
import { nearestName } from './nearest-name.ts';
import type { Routine, Symbols } from './symbols.ts';
import type { Call, Member, Variable } from './tree.ts';
import { walk } from './walk.ts';

type NameUse = Variable | Member | Call;

/** More unknown names than this in one function of an include make a single warning. */
const MOST_WARNINGS_PER_INCLUDED_FUNCTION = 3;
/** Looking for a near name is slow, and a file with this many unknown names is not a matter of typing. */
const MOST_SUGGESTIONS = 200;

/** The name as a message shows it, which also tells functions, members and variables apart. */
export function displayName(use: NameUse): string {
  if (use.kind === 'member') return `${use.context}.${use.name.text}`;
  return use.kind === 'call' ? `${use.name.text}()` : use.name.text;
}

export function unsupportedProblem(shownName: string, feature?: string): Problem {
  const reason = feature === undefined ? 'is not available here' : `is unsupported (${feature})`;
  return { severity: 'warning', code: 'unsupported', message: `${shownName} ${reason} and gives null.` };
}

function withSuggestion(code: string, message: string, suggestion: string | undefined): Problem {
  if (suggestion === undefined) return { severity: 'warning', code, message };
  return { severity: 'warning', code, message: `${message} Did you mean "${suggestion}"?`, suggestion };
}

export function unknownFunctionProblem(name: string, symbols: Symbols, suggest = true): Problem {
  const nearest = suggest ? nearestName(name, [...symbols.functions.keys(), ...symbols.builtins.keys()]) : undefined;
  return withSuggestion('unknown-function', `Unknown function "${name}": the call gives null.`, nearest);
}

/** The catalogue's entry for a name, `defined` if the script gives it a meaning, or undefined if nothing does. */
function lookUp(use: NameUse, routine: Routine, symbols: Symbols): Declaration | 'defined' | undefined {
  const { text } = use.name;
  if (use.kind === 'call') return symbols.functions.has(text) ? 'defined' : symbols.builtins.get(text);
  if (use.kind === 'member')
    return symbols.members[use.context].get(text) ?? (use.context === 'out' ? 'defined' : undefined);
  const meaning = symbols.variable(text, routine);
  if (meaning.kind === 'unknown') return undefined;
  return meaning.kind === 'catalogue' ? meaning.declaration : 'defined';
}

/** Why a name gives null, if it is unknown or unsupported. */
export function nameProblem(use: NameUse, routine: Routine, symbols: Symbols, suggest = true): Problem | undefined {
  const found = lookUp(use, routine, symbols);
  if (found === 'defined') return undefined;
  if (found !== undefined) {
    return found.unsupported === undefined ? undefined : unsupportedProblem(displayName(use), found.unsupported);
  }
  const { text } = use.name;
  if (use.kind === 'call') return unknownFunctionProblem(text, symbols, suggest);
  if (use.kind === 'member') {
    const nearest = suggest ? nearestName(text, symbols.members.in.keys()) : undefined;
    return withSuggestion('unknown-member', `Unknown member "in.${text}": it reads as null.`, nearest);
  }
  const nearest = suggest
    ? nearestName(text, [...routine.locals, ...symbols.globals.keys(), ...symbols.constants.keys()])
    : undefined;
  return withSuggestion('unknown-name', `Unknown name "${text}": it is never assigned and reads as null.`, nearest);
}

/** Warnings about assignments that cannot do what their author meant. */
function assignmentProblem(root: Variable | Member, routine: Routine, symbols: Symbols): Problem | undefined {
  const { text } = root.name;
  if (root.kind === 'member') {
    const nearest = symbols.members.out.has(text) ? undefined : nearestName(text, symbols.members.out.keys(), 1);
    if (nearest === undefined) return undefined;
    return withSuggestion('unknown-member', `"out.${text}" means nothing to the engine.`, nearest);
  }
  const { kind } = symbols.variable(text, routine);
  if (kind !== 'constant' && kind !== 'catalogue') return undefined;
  const message = `"${text}" is a constant and keeps its value.`;
  return { severity: 'warning', code: 'constant-assigned', message };
}

export interface NameCheck {
  readonly diagnostics: readonly Diagnostic[];
  /** The `displayName` of each name warned about, which a run need not warn about again. */
  readonly reported: ReadonlySet<string>;
}

/**
 * Warns once about each unknown name in the routines. Includes written for the vendor's engine name many features that
 * a given script never meets, so outside `script` unsupported names are left to warn when they are really used.
 */
export function checkNames(symbols: Symbols, routines: readonly Routine[], script: string): NameCheck {
  const diagnostics: Diagnostic[] = [];
  const reported = new Set<string>();
  const isOwn = (routine: Routine): boolean => routine.source.path === script;

  for (const routine of [...routines.filter(isOwn), ...routines.filter((routine) => !isOwn(routine))]) {
    const found = new Map<string, Diagnostic>();
    walk(routine.body, (node) => {
      if (node.kind === 'assignment') {
        const problem = assignmentProblem(node.target.root, routine, symbols);
        if (problem !== undefined) diagnostics.push(diagnose(routine.source, node.target.root.name, problem));
      }
      if (node.kind !== 'variable' && node.kind !== 'member' && node.kind !== 'call') return;
      const shown = displayName(node);
      if (reported.has(shown) || node.name.text === '' || (node.kind === 'variable' && routine.damaged)) return;
      const problem = nameProblem(node, routine, symbols, reported.size < MOST_SUGGESTIONS);
      if (problem === undefined || (problem.code === 'unsupported' && !isOwn(routine))) return;
      reported.add(shown);
      found.set(shown, diagnose(routine.source, node.name, problem));
    });
    if (isOwn(routine) || found.size <= MOST_WARNINGS_PER_INCLUDED_FUNCTION) {
      for (const diagnostic of found.values()) diagnostics.push(diagnostic);
    } else diagnostics.push(summarise(routine, found));
  }
  return { diagnostics, reported };
}

function summarise(routine: Routine, found: ReadonlyMap<string, Diagnostic>): Diagnostic {
  const [{ suggestion: _, ...first }] = found.values();
  const names = [...found.keys()];
  const listed = `${names.slice(0, 8).join(', ')}${names.length > 8 ? ', ...' : ''}`;
  const message = `${routine.name} uses ${names.length} unknown names, which give null: ${listed}`;
  return { ...first, code: 'unknown-names', message };
}
