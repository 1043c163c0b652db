import { receiveMessageOnPort } from 'node:worker_threads';
import { messageOf } from '../common/errors.ts';
import {
  type Assignment,
  type CallOf,
  type OwnerCalls,
  perform,
  Signal,
  type ToOwner,
  type ToWorker,
  type WorkerCalls,
} from './protocol.ts';

/** The worker's end of a run. It works without an event loop, because a script is one long synchronous call. */
export class OwnerLink {
  isStopRequested = false;
  private heard = 0;
  private answer: { value: unknown } | undefined;
  private handlers: WorkerCalls | undefined;
  private readonly waitingCalls: Extract<ToWorker, { type: 'call' }>[] = [];

  constructor(private readonly assignment: Pick<Assignment, 'port' | 'signals'>) {}

  post(message: ToOwner): void {
    this.assignment.port.postMessage(message);
  }

  /** Answers the owner's calls from now on, beginning with those that came early. */
  serve(handlers: WorkerCalls): void {
    this.handlers = handlers;
    this.readMessages();
  }

  /** Deals with the owner's messages. Returns false, at next to no cost, if the doorbell has not rung. */
  poll(): boolean {
    const rung = Atomics.load(this.assignment.signals, Signal.Doorbell);
    if (rung === this.heard) return false;
    Atomics.store(this.assignment.signals, Signal.Heard, (this.heard = rung));
    this.readMessages();
    return true;
  }

  call<Name extends keyof OwnerCalls>(name: Name, ...args: Parameters<OwnerCalls[Name]>): ReturnType<OwnerCalls[Name]> {
    this.post({ type: 'call', call: { name, args } as CallOf<OwnerCalls> });
    while (this.answer === undefined) {
      Atomics.wait(this.assignment.signals, Signal.Doorbell, this.heard);
      this.poll();
    }
    const { value } = this.answer;
    this.answer = undefined;
    return value as ReturnType<OwnerCalls[Name]>;
  }

  private readMessages(): void {
    for (let received; (received = receiveMessageOnPort(this.assignment.port));) {
      const message: ToWorker = received.message;
      if (message.type === 'stop') this.isStopRequested = true;
      else if (message.type === 'answer') this.answer = message;
      else this.waitingCalls.push(message);
    }
    if (this.handlers === undefined) return;
    for (const { id, call } of this.waitingCalls.splice(0)) {
      try {
        this.post({ type: 'answer', id, value: perform<WorkerCalls>(this.handlers, call) });
      } catch (error) {
        this.post({ type: 'answer', id, error: messageOf(error) });
      }
    }
  }
}
