import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../engine/common/errors.ts';
import type { LoadProgress } from './contract.ts';
import type { Call, CallArguments, CallName, CallResult, WorkerMessage } from './protocol.ts';

/** A worker that does not answer `close` in this time is ended anyway. */
const CLOSE_PATIENCE_MS = 5000;

/** The main thread's end of one trace worker. */
export class TraceThread {
  onProgress: (progress: LoadProgress) => void = () => {};
  private readonly worker = new Worker(join(__dirname, 'trace-worker.js'));
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private serial = 0;
  private ended: Error | undefined;

  constructor() {
    this.worker.on('message', (message: WorkerMessage) => this.receive(message));
    this.worker.on('error', (error) => {
      const message = `Reading the trace stopped unexpectedly: ${messageOf(error)}`;
      this.end(new Error(message));
      this.onProgress({ status: 'failed', error: message });
    });
  }

  call<Name extends CallName>(name: Name, args: CallArguments<Name>): Promise<CallResult<Name>> {
    if (this.ended) return Promise.reject(this.ended);
    const call: Call = { serial: this.serial++, name, args };
    this.worker.postMessage(call);
    return new Promise((resolve, reject) => this.waiting.set(call.serial, { resolve, reject }));
  }

  /** Lets the worker save its markers and remove its spill file first. */
  async close(): Promise<void> {
    const patience = setTimeout(() => this.end(new Error('The trace was closed.')), CLOSE_PATIENCE_MS);
    await this.call('close', undefined).catch(() => {});
    clearTimeout(patience);
    this.end(new Error('The trace was closed.'));
    await this.worker.terminate();
  }

  private receive(message: WorkerMessage): void {
    if ('progress' in message) return this.onProgress(message.progress);
    const caller = this.waiting.get(message.serial);
    this.waiting.delete(message.serial);
    if ('error' in message) caller?.reject(new Error(message.error));
    else caller?.resolve(message.value);
  }

  private end(reason: Error): void {
    this.ended ??= reason;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }
}
