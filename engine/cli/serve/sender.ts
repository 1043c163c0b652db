import { stdout } from '../terminal/streams.ts';

const BATCH_CHARACTERS = 64 * 1024;

/** Writes one message a line, many at a time. */
export class Sender {
  private unsent = '';

  constructor(private readonly onFailure: (error: unknown) => void) {}

  /** Returns a promise when the caller should wait for the client to catch up. */
  send(message: object): Promise<void> | undefined {
    if (this.unsent === '') setImmediate(() => void this.flush());
    this.unsent += `${JSON.stringify(message)}\n`;
    return this.unsent.length > BATCH_CHARACTERS || stdout.isBacklogged ? this.flush() : undefined;
  }

  flush(): Promise<void> {
    const text = this.unsent;
    this.unsent = '';
    return stdout.write(text).catch(this.onFailure);
  }
}
