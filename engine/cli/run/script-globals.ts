/** `--set NAME=VALUE`. */
import { loadScript } from '../../csl/syntax/load-script.ts';
import { nearestName } from '../../csl/syntax/nearest-name.ts';
import { parseValue } from '../../csl/values/data.ts';
import { foldGlobals } from '../../csl/values/fold.ts';
import { declaredGlobals } from '../../vse/check-script.ts';
import { scriptResolver } from '../../vse/run/load-program.ts';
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

/** A limit that has become text, such as `10ms`, is never exceeded, so its check would pass whatever happens. */
function valueFor(scriptPath: string, name: string, text: string, options: LoadOptions): PlainValue {
  const value = parseValue(text);
  if (value !== undefined) return toPlain(value);
  const initial = initialValue(scriptPath, name, options);
  if (typeof initial !== 'number') return text;
  const fault = `--set ${name}: it is an integer in ${scriptName(scriptPath)}, but "${text}" is not a 32-bit integer.`;
  // Scripts also use 0 for a value that is yet to come, of any type.
  if (initial !== 0 || /^\s*([-+.\d]|$)/.test(text) || options.strict) throw new Error(fault);
  complain(`warning: ${fault} It is taken as text.`);
  return text;
}

function initialValue(file: string, name: string, options: LoadOptions): unknown {
  const { definitions } = loadScript({ file, resolver: scriptResolver(options) });
  return foldGlobals(definitions.map(({ node }) => node)).get(name);
}
