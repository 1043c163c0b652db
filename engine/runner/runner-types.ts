/** What the owner of a `ScriptPool` gives a run, and gets from it. */
import type { SharedTrace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';
import type { Answer, Progress, Question } from '../vse/host.ts';
import type { PlainValue, RunResult, RunSettings } from '../vse/run-types.ts';
import type { Breakpoint, DebugCalls, Halt, Step } from './debug/debug-types.ts';

export interface RunRequest extends RunSettings {
  trace: SharedTrace;
  scriptPath: string;
  /** Time in the queue, and time spent waiting for a person, do not count. */
  timeoutSeconds?: number;
  /** Of output, markers and notifications together. */
  outputLimitMiB?: number;
  /** Here the default is false, since copying globals between threads can be costly. */
  wantsGlobals?: boolean;
  /** Even an empty list makes it a debug run, which is slower. */
  breakpoints?: Breakpoint[];
}

/** The Host calls that need no answer. They arrive in the order in which the script made them. */
export type RunEvent =
  | { kind: 'report'; text: string; event?: EventRef }
  | { kind: 'mark'; text: string; event: EventRef }
  | { kind: 'goTo'; event: EventRef }
  | { kind: 'notify'; id: number; params: PlainValue }
  | { kind: 'fileOpened' | 'openTrace' | 'showDocument'; path: string };

/** A callback that throws or rejects ends the run as an ERROR with its message. */
export interface RunListener {
  /** The run has left the queue. */
  onStart?(): void;
  /** No further batch comes until a returned promise settles, and a script that gets far ahead waits. */
  onEvents?(events: RunEvent[]): void | Promise<void>;
  onProgress?(progress: Progress): void;
  /** This and the three below block the script. All earlier events come first. Stop abandons an open question. */
  ask?(question: Question): Answer | Promise<Answer>;
  pause?(event: EventRef | undefined): 'resume' | 'stop' | Promise<'resume' | 'stop'>;
  allowWrite?(path: string): boolean | Promise<boolean>;
  halt?(halt: Halt): Step | 'stop' | Promise<Step | 'stop'>;
}

export interface RunOutcome extends RunResult {
  /** False when the script never got as far as OnStartScript, as after a compile error. */
  hasStarted: boolean;
  seconds: number;
}

export interface RunHandle {
  /** Settles after the last batch of events, and never rejects. */
  readonly outcome: Promise<RunOutcome>;
  /** Ends the run as STOPPED, whether it is queued, looping or waiting for an answer. */
  stop(): void;
  /** This and `setGlobal` also work while the script waits. They reject with `RunEndedError` once it has ended. */
  getGlobal(name: string): Promise<PlainValue>;
  setGlobal(name: string, value: PlainValue): Promise<void>;
  debug<Name extends keyof DebugCalls>(
    name: Name,
    ...args: Parameters<DebugCalls[Name]>
  ): Promise<ReturnType<DebugCalls[Name]>>;
}

export class RunEndedError extends Error {
  override readonly name = 'RunEndedError';

  constructor() {
    super('The script is no longer running.');
  }
}
