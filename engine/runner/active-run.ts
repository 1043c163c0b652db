import type { Worker } from 'node:worker_threads';
import { codeOf, messageOf } from '../common/errors.ts';
import type { PlainValue, RunResult } from '../vse/run-types.ts';
import type { DebugCalls } from './debug/debug-types.ts';
import { EventPump } from './event-pump.ts';
import { DEFAULT_OUTPUT_LIMIT_MIB, memoryLimitMessage, MIB } from './limits.ts';
import { type Assignment, type CallOf, type OwnerCalls, perform, type ToOwner } from './protocol.ts';
import type { RunHandle, RunListener, RunOutcome, RunRequest } from './runner-types.ts';
import { WorkerLink } from './worker-link.ts';

const TICK_MS = 40;
/** How long a script that was told to stop has for closing its files. */
const GRACE_MS = 3000;
/** Other threads also make the process grow, so less than this says nothing about one worker. */
const SUSPECT_GROWTH_MIB = 512;

type Eventually<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result>
    : never;
};

/** The owner's side of one run: it answers the worker, enforces the limits and works out the outcome. */
export class ActiveRun implements RunHandle {
  readonly outcome: Promise<RunOutcome>;
  private settle!: (outcome: RunOutcome) => void;
  private readonly link = new WorkerLink((message) => this.receive(message));
  private readonly pump: EventPump;
  private worker: Worker | undefined;
  private ticker: NodeJS.Timeout | undefined;
  /** Ends the wait for the listener, on which the worker is blocked. */
  private abandonWait: (() => void) | undefined;
  private startedAt: number | undefined;
  private stopRequestedAt: number | undefined;
  private promptedAt: number | undefined;
  private promptMs = 0;
  private lastHeard = { heartbeat: -1, processBytes: 0 };
  private eventsDelivered = 0;
  private hasStarted = false;
  private hasEnded = false;
  private isWorkerReusable = true;
  /** Why we ended the run as an error. The first reason is the cause of any others. */
  private failure: string | undefined;

  /** `release` is called once, when the run needs its worker, or its place in the queue, no more. */
  constructor(
    private readonly request: RunRequest,
    private readonly listener: RunListener,
    private readonly memoryLimitMiB: number,
    private readonly release: (worker: Worker | undefined, isReusable: boolean) => void,
  ) {
    this.outcome = new Promise((resolve) => (this.settle = resolve));
    const outputLimitMiB = request.outputLimitMiB ?? DEFAULT_OUTPUT_LIMIT_MIB;
    this.pump = new EventPump(listener, outputLimitMiB, (reason) => this.abort(reason));
  }

  start(worker: Worker): void {
    this.worker = worker;
    this.ticker = setInterval(() => this.tick(), TICK_MS);
    const { request, memoryLimitMiB, link, pump } = this;
    const port = link.channel.port2;
    const assignment: Assignment = { request, memoryLimitMiB, port, signals: link.signals, outbox: pump.outbox };
    try {
      worker.postMessage(assignment, [port]);
      this.listener.onStart?.();
    } catch (error) {
      this.crash(error);
    }
  }

  stop(): void {
    if (this.hasEnded || this.stopRequestedAt !== undefined) return;
    this.stopRequestedAt = performance.now();
    if (this.worker === undefined) return this.end();
    this.link.send({ type: 'stop' });
    this.abandonWait?.();
  }

  getGlobal(name: string): Promise<PlainValue> {
    return this.link.call('getGlobal', name);
  }

  setGlobal(name: string, value: PlainValue): Promise<void> {
    return this.link.call('setGlobal', name, value);
  }

  debug<Name extends keyof DebugCalls>(
    name: Name,
    ...args: Parameters<DebugCalls[Name]>
  ): Promise<ReturnType<DebugCalls[Name]>> {
    return this.link.call('debug', { name, args } as CallOf<DebugCalls>) as Promise<ReturnType<DebugCalls[Name]>>;
  }

  crash(error: unknown): void {
    const isHeapFull = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
    const cause = `The script's worker thread crashed and has been replaced: ${messageOf(error)}`;
    this.failure ??= isHeapFull ? memoryLimitMessage(this.memoryLimitMiB) : cause;
    this.end();
  }

  private abort(reason: string): void {
    this.failure ??= reason;
    this.stop();
  }

  private receive(message: Exclude<ToOwner, { type: 'answer' }>): void {
    switch (message.type) {
      case 'accepted':
        // Only now, so that a new thread's start-up does not count towards the time-out.
        this.startedAt = performance.now();
        return;
      case 'started':
        this.hasStarted = true;
        return;
      case 'progress':
        this.eventsDelivered = message.progress.eventsDelivered;
        void this.consult(() => this.listener.onProgress?.(message.progress), undefined);
        return;
      case 'call':
        void (perform<OwnerCalls>(this.ownerCalls, message.call) as Promise<unknown>).then((value) =>
          this.link.send({ type: 'answer', value }),
        );
        return;
      case 'outOfMemory':
        this.isWorkerReusable = false;
        return this.abort(memoryLimitMessage(this.memoryLimitMiB));
      case 'finished':
        return this.end(message.result);
    }
  }

  private readonly ownerCalls: Eventually<OwnerCalls> = {
    flush: async (oversized) => {
      await this.unlessStopped(() => this.pump.delivered, undefined);
      if (!this.hasEnded) this.pump.empty(oversized);
    },
    ask: (question) => this.prompt(() => this.listener.ask?.(question), null),
    pause: (event) => this.prompt(() => this.listener.pause?.(event) ?? 'resume', 'stop'),
    allowWrite: (path) => this.prompt(() => this.listener.allowWrite?.(path) ?? false, false),
    halt: (halt) => this.prompt(() => this.listener.halt?.(halt) ?? 'continue', 'stop'),
  };

  private async prompt<Value>(ask: () => Value | Promise<Value>, ifStopped: Value): Promise<Value> {
    this.pump.collect();
    await this.unlessStopped(() => this.pump.delivered, undefined);
    this.promptedAt = performance.now();
    const answer = await this.unlessStopped(ask, ifStopped);
    this.promptMs += performance.now() - this.promptedAt;
    this.promptedAt = undefined;
    return answer;
  }

  private unlessStopped<Value>(wait: () => Value | Promise<Value>, ifStopped: Value): Promise<Value> {
    if (this.stopRequestedAt !== undefined) return Promise.resolve(ifStopped);
    return new Promise((resolve) => {
      this.abandonWait = () => resolve(ifStopped);
      void this.consult(wait, ifStopped).then(resolve);
    });
  }

  private async consult<Value>(callback: () => Value | Promise<Value>, ifFailed: Value): Promise<Value> {
    try {
      return await callback();
    } catch (error) {
      this.abort(messageOf(error));
      return ifFailed;
    }
  }

  private tick(): void {
    // While this thread was busy, the script may have finished in time.
    this.link.receiveWaiting();
    if (this.hasEnded) return;
    if (this.pump.isIdle) this.pump.collect();
    const now = performance.now();
    const { timeoutSeconds } = this.request;
    const workedMs = (this.promptedAt ?? now) - (this.startedAt ?? now) - this.promptMs;
    if (timeoutSeconds !== undefined && workedMs > timeoutSeconds * 1000) {
      this.abort(`The script was ended because it ran for longer than the time-out of ${timeoutSeconds} s.`);
    }
    if (this.isGrowingUnchecked()) {
      this.failure ??= memoryLimitMessage(this.memoryLimitMiB);
      this.end();
    } else if (this.stopRequestedAt !== undefined && now - this.stopRequestedAt > GRACE_MS) this.end();
    else this.link.ring();
  }

  /** A worker checks its own memory, but a few steps of a script can take a great deal before it next looks. */
  private isGrowingUnchecked(): boolean {
    const now = { heartbeat: this.link.heartbeat(), processBytes: process.memoryUsage.rss() };
    if (now.heartbeat !== this.lastHeard.heartbeat) this.lastHeard = now;
    return now.processBytes - this.lastHeard.processBytes > Math.max(this.memoryLimitMiB, SUSPECT_GROWTH_MIB) * MIB;
  }

  /** Without a `result`, the worker is terminated. */
  private end(result?: RunResult): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    clearInterval(this.ticker);
    this.link.close();
    const seconds = this.startedAt === undefined ? 0 : (performance.now() - this.startedAt) / 1000;
    this.release(this.worker, result !== undefined && this.isWorkerReusable);
    this.pump.collect();
    void this.pump.delivered.then(() =>
      this.settle({ ...this.judge(result ?? this.unfinishedResult()), hasStarted: this.hasStarted, seconds }),
    );
  }

  /** A script that was interfered with may still reach a verdict, but that one cannot be trusted. */
  private judge(result: RunResult): RunResult {
    if (this.failure !== undefined) {
      const cause = { severity: 'error', message: this.failure, file: this.request.scriptPath } as const;
      return { ...result, verdict: 'ERROR', diagnostics: [cause, ...result.diagnostics] };
    }
    return this.stopRequestedAt !== undefined && result.verdict !== 'ERROR'
      ? { ...result, verdict: 'STOPPED' }
      : result;
  }

  private unfinishedResult(): RunResult {
    const message = 'The script could not close its files, so they may be incomplete.';
    return {
      verdict: 'STOPPED',
      description: '',
      eventsDelivered: this.eventsDelivered,
      diagnostics: this.hasStarted ? [{ severity: 'warning', message, file: this.request.scriptPath }] : [],
      traceWarnings: this.request.trace.facts.warnings,
      globals: {},
    };
  }
}
