/** What the fine filters of USB 2 and USB 3 share: the checking of their arguments. */
import type { Builtin } from '../../csl/embedding.ts';
import { ANY } from '../catalogue/codes.ts';
import { filterArguments, refuse } from './arguments.ts';
import type { EventContext } from './implementation.ts';

/** The values of an argument that can match something. Any other draws a warning. */
export interface Domain {
  wanted: string;
  has(value: number): boolean;
}

export const oneOf = (wanted: string, values: readonly number[]): Domain => ({
  wanted,
  has: (one) => values.includes(one),
});
export const upTo = (what: string, last: number): Domain => ({
  wanted: `${what} from 0 to ${last}`,
  has: (value) => value >= 0 && value <= last,
});

export const ADDRESS = upTo('an address', 127);
export const ENDPOINT = upTo('an endpoint number', 15);

/** `add` gets a value for each domain, and a key that is the same for equal calls. */
type MakeFilter = (name: string, domains: Domain[], add: (values: number[], key: string) => void) => Builtin;

export function filterMaker(run: EventContext): MakeFilter {
  return (name, domains, add) =>
    (...given) => {
      const values = filterArguments(run, name, given.slice(0, domains.length));
      if (!values) return null;
      const stray = values.findIndex((value, position) => value !== ANY && !domains[position].has(value));
      if (stray >= 0) refuse(run, name, domains[stray].wanted, values[stray]);
      add(values, values.join());
      return null;
    };
}
