/** The messages between the thread that owns a run and the worker that performs it. */
import type { MessagePort } from 'node:worker_threads';
import type { EventRef } from '../trace/vocabulary.ts';
import type { Answer, Progress, Question } from '../vse/host.ts';
import type { PlainValue, RunResult } from '../vse/run-types.ts';
import type { DebugCalls, Halt, Step } from './debug/debug-types.ts';
import type { RunEvent, RunRequest } from './runner-types.ts';

/** What the worker asks of its owner. It blocks until the answer comes. */
export interface OwnerCalls {
  /** Empties the outbox, and then passes on an event that is too large for it. */
  flush(oversized?: RunEvent): void;
  ask(question: Question): Answer;
  pause(event: EventRef | undefined): 'resume' | 'stop';
  allowWrite(path: string): boolean;
  halt(halt: Halt): Step | 'stop';
}

/** What the owner asks of a worker, which answers between steps of the script and while it is blocked. */
export interface WorkerCalls {
  getGlobal(name: string): PlainValue;
  setGlobal(name: string, value: PlainValue): void;
  debug(call: CallOf<DebugCalls>): unknown;
}

/** One call of any method of `Calls`, as data. */
export type CallOf<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (...args: infer Args) => unknown ? { name: Name; args: Args } : never;
}[keyof Calls];

export function perform<Calls>(handlers: Record<keyof Calls, unknown>, { name, args }: CallOf<Calls>): unknown {
  return Reflect.apply(handlers[name] as () => unknown, handlers, args);
}

export type ToWorker =
  { type: 'stop' } | { type: 'answer'; value: unknown } | { type: 'call'; id: number; call: CallOf<WorkerCalls> };

export type ToOwner =
  | { type: 'accepted' }
  | { type: 'started' }
  | { type: 'progress'; progress: Progress }
  | { type: 'call'; call: CallOf<OwnerCalls> }
  | { type: 'answer'; id: number; value?: unknown; error?: string }
  | { type: 'outOfMemory' }
  | { type: 'finished'; result: RunResult };

/** Slots of a run's shared `signals`. */
export enum Signal {
  /** The owner adds 1 after each message and at each tick. A script never lets its thread's event loop turn. */
  Doorbell,
  /** The last value of the doorbell that the worker has seen. */
  Heard,
  Count,
}

/** A script for a new worker to compile while it waits, which readies the compiler and the stock includes. */
export type Rehearsal = Pick<RunRequest, 'scriptPath' | 'includeFolders'>;

/** A worker's `workerData`. */
export interface WorkerSetup {
  rehearsal?: Rehearsal;
  isBackground: boolean;
}

export interface Assignment {
  request: RunRequest;
  memoryLimitMiB: number;
  port: MessagePort;
  signals: Int32Array;
  outbox: SharedArrayBuffer;
}
