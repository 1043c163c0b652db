import type { Instance, Program } from '../../csl/embedding.ts';
import { nearestName } from '../../csl/syntax/nearest-name.ts';
import { fromData } from '../../csl/values/data.ts';
import type { Value } from '../../csl/values/value.ts';
import type { RunContext } from '../builtins/implementation.ts';
import { bindFamilies, EVENT_FAMILIES } from '../families.ts';
import type { PlainValue, ScriptControl } from '../run-types.ts';
import { toPlain, toPlainRecord } from './plain-values.ts';

export function noSuchGlobal(globals: Iterable<string>, name: string): Error {
  const nearest = nearestName(name, globals);
  return new Error(`The script has no global called "${name}".${nearest ? ` Did you mean "${nearest}"?` : ''}`);
}

/** Readers of its own, so that looking at an event never draws a warning that the script has not earned. */
function membersOf({ trace, event, settings }: RunContext): Record<string, PlainValue> {
  const { bindMember } = bindFamilies(EVENT_FAMILIES, { trace, event, settings, warn() {}, poll() {} });
  const names = EVENT_FAMILIES.flatMap(({ family }) => Object.keys(family.members ?? {}));
  const members = names.map((name): [string, Value] => [name, bindMember(name)?.() ?? null]);
  return toPlainRecord(members.filter(([, value]) => value !== null));
}

export function scriptControl(program: Program, instance: Instance, run: RunContext): ScriptControl {
  return {
    getGlobal(name) {
      const value = instance.getGlobal(name);
      if (value === undefined) throw noSuchGlobal(program.globals, name);
      return toPlain(value);
    },
    setGlobal(name, value) {
      if (!instance.setGlobal(name, fromData(value))) throw noSuchGlobal(program.globals, name);
    },
    globals: () => toPlainRecord([...program.globals].map((name) => [name, instance.getGlobal(name) ?? null])),
    currentEvent: () => run.currentEvent(),
    inputMembers: () => membersOf(run),
    outputMembers: () => toPlainRecord(instance.outMembers()),
    files: program.files,
    breakpointLines: (file) => program.breakpointLines(file),
    frames: () =>
      instance.frames().map(({ name, file, line, column, locals }) => {
        return { name, file, line, column, locals: toPlainRecord(locals) };
      }),
    evaluate: (expression, frame) => toPlain(instance.inspect(expression, frame)),
  };
}
