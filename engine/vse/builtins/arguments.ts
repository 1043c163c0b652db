import { toLiteral } from '../../csl/values/text.ts';
import { typeName, type Value } from '../../csl/values/value.ts';
import { type Level, LEVELS } from '../../trace/vocabulary.ts';
import { ANY } from '../catalogue/codes.ts';
import type { EventContext } from './implementation.ts';

const LONGEST_QUOTED_STRING = 40;

/** A built-in that cannot use an argument does nothing and gives null, as the original does, but it also says so. */
export function refuse(context: EventContext, name: string, wanted: string, given: Value): null {
  const isShort = typeof given === 'string' ? given.length <= LONGEST_QUOTED_STRING : typeof given !== 'object';
  const shown = isShort || given === null ? toLiteral(given) : `this ${typeName(given)} value`;
  context.warn('bad-argument', `${name} needs ${wanted}, not ${shown}.`);
  return null;
}

export const A_LEVEL = 'the level _PKT, _TRA, _SPL_TRA or _XFER';

export function levelArgument(context: EventContext, name: string, given: Value): Level | null {
  return LEVELS.find((level) => level === given) ?? refuse(context, name, A_LEVEL, given);
}

/** The arguments of a fine filter, with `ANY` for those left out. Null, after a warning, unless all are integers. */
export function filterArguments(context: EventContext, name: string, given: readonly Value[]): number[] | null {
  const wrong = given.find((value) => value !== null && typeof value !== 'number');
  if (wrong !== undefined) return refuse(context, name, 'integers or _ANY', wrong);
  return given.map((value) => (value as number | null) ?? ANY);
}

export function accepts(wanted: number, actual: number): boolean {
  return wanted === ANY || wanted === actual;
}
