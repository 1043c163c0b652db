import type { Bindings } from '../embedding.ts';
import type { Problem, SourceLocation } from '../syntax/diagnostic.ts';
import { LIMITS } from '../syntax/limits.ts';
import type { Range } from '../syntax/source-file.ts';
import type { Routine } from '../syntax/symbols.ts';
import type { Value } from '../values/value.ts';
import { limitExceeded, ScriptError } from './script-error.ts';

/** A place in the script. Generated code knows it by a number. */
interface Site {
  readonly routine: Routine;
  readonly range: Range;
  location?: SourceLocation;
}

export const TURNS_BETWEEN_POLLS = 1000;

/** The loop turns that work on a value is taken to be worth. */
function weight(value: Value): number {
  return typeof value === 'number' || value === null ? 0 : value.length >> 10;
}

/** Where a run is, and what it does when something goes wrong there. */
export class RunState {
  /** The site of the latest call that may warn. */
  site = -1;
  /** Loop turns and calls left until the next poll. */
  fuel = TURNS_BETWEEN_POLLS;
  private readonly sites: Site[] = [];
  private readonly siteNumbers = new WeakMap<Routine, Map<string, number>>();
  private readonly warned = new Set<string>();

  constructor(private readonly bindings: Bindings) {}

  siteOf(routine: Routine, range: Range): number {
    const numbers = this.siteNumbers.get(routine) ?? new Map<string, number>();
    this.siteNumbers.set(routine, numbers);
    const key = `${range.start}-${range.end}`;
    if (!numbers.has(key)) numbers.set(key, this.sites.push({ routine, range }) - 1);
    return numbers.get(key)!;
  }

  routineAt(site: number): Routine {
    return this.sites[site].routine;
  }

  locate(site: number): SourceLocation {
    const found = this.sites[site];
    return (found.location ??= found.routine.source.locate(found.range));
  }

  check(depth: number): void {
    if (depth > LIMITS.callDepth) throw limitExceeded('The depth of function calls', LIMITS.callDepth, 'levels');
    this.fuel = TURNS_BETWEEN_POLLS;
    this.bindings.poll?.();
  }

  /**
   * Polls sooner after work on large values, of which a thousand turns could take minutes or fill the memory. A
   * value that was changed in place costs nothing.
   */
  charge(input: Value, result: Value): Value {
    if (result === input) return result;
    this.fuel -= weight(input) + weight(result);
    if (this.fuel < 0) this.check(0);
    return result;
  }

  /** Warns at the current site, once for each `key`. */
  warn(key: string, describe: () => Problem): void {
    if (this.site < 0 || this.warned.has(key) || this.warned.size >= LIMITS.warningsPerRun) return;
    this.warned.add(key);
    this.bindings.onWarning?.({ ...describe(), ...this.locate(this.site) });
  }

  warnOnceHere(code: string, message: string): void {
    this.warn(`${code} ${this.site}`, () => ({ severity: 'warning', code, message }));
  }

  /** What to throw on, as an error leaves a routine that was at `site`. */
  unwind(thrown: unknown, site: number): unknown {
    // Functions with very many variables can fill the real stack before they reach the limit on depth.
    const overflowed = thrown instanceof RangeError && thrown.message.includes('call stack');
    const error = overflowed ? new ScriptError('Function calls are nested too deeply for the stack.', 'limit') : thrown;
    if (error instanceof ScriptError && error.frames.length < LIMITS.framesPerError) {
      error.frames.push({ name: this.routineAt(site).name, ...this.locate(site) });
    }
    return error;
  }
}
