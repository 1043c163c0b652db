/** `--set NAME=VALUE`. */
import { nearestName } from '../../csl/syntax/nearest-name.ts';
import { parseValue } from '../../csl/values/data.ts';
import { integerGlobals, isMistakenForInteger } from '../../library/text-for-integer.ts';
import { declaredGlobals } from '../../vse/check-script.ts';
import { toPlain } from '../../vse/run/plain-values.ts';
import type { LoadOptions, PlainValue } from '../../vse/run-types.ts';
import { scriptName } from '../../vse/script-library.ts';
import { complain } from '../terminal/streams.ts';
import type { Plan } from './plan.ts';

export type GlobalsByScript = Map<string, Record<string, PlainValue>>;

/** Gives each script the values of the globals that it has. A name that none has is a typo, and so an error. */
export function assignGlobals(texts: Record<string, string>, { scripts, settings }: Plan): GlobalsByScript {
  const declared = scripts.map((path) => declaredGlobals(path, settings));
  // A script that does not load may be the one that has the name, and its own error says more.
  if (!declared.includes(undefined))
    refuseUnknown(
      Object.keys(texts),
      declared.flatMap((names) => names ?? []),
    );
  return new Map(
    scripts.map((path, at) => {
      const own = Object.entries(texts).filter(([name]) => declared[at]?.includes(name));
      return [path, Object.fromEntries(own.map(([name, text]) => [name, valueFor(path, name, text, settings)]))];
    }),
  );
}

function refuseUnknown(names: string[], known: string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const nearest = nearestName(unknown, known);
  const hint = nearest ? ` Did you mean ${nearest}?` : '';
  throw new Error(`--set: no chosen script has a global called ${unknown}.${hint}`);
}

function valueFor(scriptPath: string, name: string, text: string, options: LoadOptions): PlainValue {
  const value = parseValue(text);
  if (value !== undefined) return toPlain(value);
  const initial = integerGlobals(scriptPath, options).get(name);
  if (initial === undefined) return text;
  const fault = `--set ${name}: it is an integer in ${scriptName(scriptPath)}, but "${text}" is not a 32-bit integer.`;
  if (isMistakenForInteger(text, initial) || options.strict) throw new Error(fault);
  complain(`warning: ${fault} It is taken as text.`);
  return text;
}
