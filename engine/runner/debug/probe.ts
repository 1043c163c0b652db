import type { Host } from '../../vse/host.ts';
import type { PlainValue, ScriptControl } from '../../vse/run-types.ts';

const TIME_LIMIT_SECONDS = 3;

/** Evaluates watches and conditions, which are there to look at a run and not to change it or hold it up. */
export class Probe {
  private deadline: number | undefined;

  /** The host for a run that is probed. */
  guard(host: Host): Host {
    const unlessProbing =
      <Args extends unknown[], Result>(call: (...args: Args) => Result) =>
      (...args: Args): Result => {
        if (this.deadline !== undefined)
          throw new Error('A watch or condition cannot print, mark, open or ask anything.');
        return call(...args);
      };
    const { shouldStop, progress, ...effects } = host;
    const guarded = Object.entries(effects).map(([name, call]) => [name, unlessProbing(call as () => unknown)]);
    return {
      ...(Object.fromEntries(guarded) as typeof effects),
      progress,
      shouldStop: () => shouldStop() || this.isOverdue,
    };
  }

  evaluate(control: ScriptControl, expression: string, frame: number): PlainValue {
    const outer = this.deadline;
    this.deadline = performance.now() + TIME_LIMIT_SECONDS * 1000;
    try {
      return control.evaluate(expression, frame);
    } catch (error) {
      throw this.isOverdue ? new Error(`It gave no value within ${TIME_LIMIT_SECONDS} s.`) : error;
    } finally {
      this.deadline = outer;
    }
  }

  private get isOverdue(): boolean {
    return this.deadline !== undefined && performance.now() > this.deadline;
  }
}
