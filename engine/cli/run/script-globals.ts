/** `--set NAME=VALUE`. */
import { parseValue, toData } from '../../csl/values/data.ts';
import type { PlainValue } from '../../vse/run-types.ts';
import type { Plan } from './plan.ts';

export type GlobalsByScript = Map<string, Record<string, PlainValue>>;

export function assignGlobals(texts: Record<string, string>, { scripts }: Plan): GlobalsByScript {
  const values = Object.entries(texts).map(([name, text]) => [name, toData(parseValue(text) ?? text)] as const);
  return new Map(scripts.map((path) => [path, Object.fromEntries(values)]));
}
