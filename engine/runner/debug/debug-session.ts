import { messageOf } from '../../common/errors.ts';
import type { SourceLocation } from '../../csl/syntax/diagnostic.ts';
import type { PlainValue, ScriptControl } from '../../vse/run-types.ts';
import type { Breakpoint, DebugCalls, Halt, Scopes, ShownValue, Step } from './debug-types.ts';
import type { Probe } from './probe.ts';
import { showValue, showValues } from './shown-values.ts';

const MOST_FRAMES = 200;

type Cause = Pick<Halt, 'reason' | 'problem'>;
/** Why the run should halt at a statement, apart from any breakpoint there. */
type Goal = (location: SourceLocation, depth: number, firstOnLine: boolean) => Cause['reason'] | false;

/** Decides where a debug run halts, and answers questions about it. It lives in the script's thread. */
export class DebugSession implements DebugCalls {
  /** By line and then by file, so that most statements cost one look-up of a number. */
  private conditions = new Map<number, Map<string, string[]>>();
  private goal: Goal | undefined;
  private isHalted = false;
  private isInterrupted = false;

  /** `waitForUser` blocks until the run is to go on. With no breakpoint in its files, a run halts as it begins. */
  constructor(
    private readonly control: ScriptControl,
    private readonly probe: Probe,
    breakpoints: Breakpoint[],
    private readonly waitForUser: (halt: Halt) => Step | 'stop',
  ) {
    this.setBreakpoints(breakpoints);
    if (this.conditions.size === 0) this.goal = () => 'entry';
  }

  setBreakpoints(breakpoints: Breakpoint[]): void {
    this.conditions = new Map();
    for (const { file, line: wanted, condition = '' } of breakpoints) {
      const line = this.control.breakpointLines(file).find((one) => one >= wanted);
      if (line === undefined) continue;
      const byFile = this.conditions.get(line) ?? new Map<string, string[]>();
      this.conditions.set(line, byFile.set(file, [...(byFile.get(file) ?? []), condition.trim()]));
    }
  }

  interrupt(): void {
    this.isInterrupted = true;
  }

  scopes(frame: number): Scopes | undefined {
    const { control } = this;
    if (!this.isHalted) return undefined;
    return {
      locals: showValues(control.frames()[frame]?.locals ?? {}),
      input: control.currentEvent() ? showValues(control.inputMembers()) : [],
      output: showValues(control.outputMembers()),
      globals: showValues(control.globals()),
    };
  }

  evaluate(expressions: string[], frame: number): ShownValue[] | undefined {
    if (!this.isHalted) return undefined;
    return expressions.map((expression) => {
      try {
        return showValue(expression, this.probe.evaluate(this.control, expression, frame));
      } catch (error) {
        return { name: expression, kind: 'error', text: messageOf(error) };
      }
    });
  }

  beforeStatement(location: SourceLocation, depth: number, firstOnLine: boolean): 'stop' | undefined {
    const reason = this.isInterrupted ? 'interrupt' : this.goal?.(location, depth, firstOnLine);
    const cause = (firstOnLine && this.breakpointAt(location)) || (reason && { reason });
    if (!cause) return undefined;
    const step = this.halt(cause);
    if (step === 'stop') return step;
    this.goal = this.goalOf(step, location, depth);
    return undefined;
  }

  /** Whatever the user does next, the run ends with this error. */
  haltOnError(problem: string): void {
    this.halt({ reason: 'error', problem });
  }

  private halt(cause: Cause): Step | 'stop' {
    const frames = this.control.frames().slice(0, MOST_FRAMES);
    this.isHalted = true;
    this.isInterrupted = false;
    const step = this.waitForUser({
      ...cause,
      event: this.control.currentEvent(),
      frames: frames.map(({ name, file, line, column }) => ({ name, file: file!, line: line!, column: column! })),
    });
    this.isHalted = false;
    return step;
  }

  private breakpointAt({ file, line }: SourceLocation): Cause | undefined {
    const holds = (condition: string): boolean =>
      condition === '' || isTrue(this.probe.evaluate(this.control, condition, 0));
    try {
      return this.conditions.get(line)?.get(file)?.some(holds) ? { reason: 'breakpoint' } : undefined;
    } catch (error) {
      return { reason: 'breakpoint', problem: messageOf(error) };
    }
  }

  private goalOf(step: Step, from: SourceLocation, fromDepth: number): Goal | undefined {
    if (step === 'continue') return undefined;
    // The engine called the outermost function, so what comes after it is the next event.
    if (step === 'event' || (step === 'out' && fromDepth === 1)) {
      const event = this.control.currentEvent();
      return () => {
        const now = this.control.currentEvent();
        return (now?.index !== event?.index || now?.level !== event?.level) && 'step';
      };
    }
    const deepest = { into: Infinity, over: fromDepth, out: fromDepth - 1 }[step];
    return ({ file, line }, depth, firstOnLine) => {
      const isRestOfLine = !firstOnLine && depth === fromDepth && line === from.line && file === from.file;
      return depth <= deepest && !isRestOfLine && 'step';
    };
  }
}

function isTrue(value: PlainValue): boolean {
  return typeof value === 'number' ? value !== 0 : value !== null && value.length > 0;
}
