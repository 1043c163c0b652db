/** The `--answer` texts for one trace. Scripts take them in the order in which they were named, however they overlap. */
export class Answers {
  readonly remaining: string[];
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(texts: string[] = []) {
    this.remaining = [...texts];
  }

  /** What answers the prompts of the next script. */
  nextAsker(): () => Promise<string | undefined> {
    const earlierScripts = this.lastTurn;
    return async () => {
      if (this.remaining.length > 0) await earlierScripts;
      return this.remaining.shift();
    };
  }

  /** Later scripts wait for their answers until `outcome` settles. */
  reserveUntil(outcome: Promise<unknown>): void {
    this.lastTurn = Promise.all([this.lastTurn, outcome]);
  }
}
