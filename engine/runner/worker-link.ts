import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { type CallOf, Signal, type ToOwner, type ToWorker, type WorkerCalls } from './protocol.ts';
import { RunEndedError } from './runner-types.ts';

interface PendingCall {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The owner's end of a run. What it sends before the run has a worker waits in the channel. */
export class WorkerLink {
  readonly signals = new Int32Array(new SharedArrayBuffer(Signal.Count * Int32Array.BYTES_PER_ELEMENT));
  readonly channel = new MessageChannel();
  private readonly pending = new Map<number, PendingCall>();
  private lastCallId = 0;
  private isClosed = false;

  constructor(private readonly onMessage: (message: Exclude<ToOwner, { type: 'answer' }>) => void) {
    this.channel.port1.on('message', (message: ToOwner) => this.receive(message));
  }

  /** Without waiting for the event loop. */
  receiveWaiting(): void {
    for (let received; !this.isClosed && (received = receiveMessageOnPort(this.channel.port1));) {
      this.receive(received.message);
    }
  }

  send(message: ToWorker): void {
    if (this.isClosed) return;
    this.channel.port1.postMessage(message);
    this.ring();
  }

  ring(): void {
    Atomics.add(this.signals, Signal.Doorbell, 1);
    Atomics.notify(this.signals, Signal.Doorbell);
  }

  /** A number that changes whenever the worker has answered the doorbell. */
  heartbeat(): number {
    return Atomics.load(this.signals, Signal.Heard);
  }

  call<Name extends keyof WorkerCalls>(
    name: Name,
    ...args: Parameters<WorkerCalls[Name]>
  ): Promise<ReturnType<WorkerCalls[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) return reject(new RunEndedError());
      const id = ++this.lastCallId;
      this.send({ type: 'call', id, call: { name, args } as CallOf<WorkerCalls> });
      this.pending.set(id, { resolve, reject });
    });
  }

  close(): void {
    this.isClosed = true;
    this.channel.port1.close();
    for (const call of this.pending.values()) call.reject(new RunEndedError());
    this.pending.clear();
  }

  private receive(message: ToOwner): void {
    if (message.type !== 'answer') return this.onMessage(message);
    const call = this.pending.get(message.id);
    this.pending.delete(message.id);
    if (message.error === undefined) call?.resolve(message.value);
    else call?.reject(new Error(message.error));
  }
}
