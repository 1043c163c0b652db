import type { RecordSink } from '../records.ts';

const MOST_SKIP_WARNINGS = 3;

/** Warns of records whose own header cannot be read; the container around them is sound, so reading goes on. */
export class SkippedRecords {
  private count = 0;

  constructor(
    private readonly sink: RecordSink,
    private readonly content: string,
  ) {}

  add({ offset }: { offset: number }, cause: string): void {
    this.sink.warn(
      ++this.count > MOST_SKIP_WARNINGS
        ? `More ${this.content} records were left out.`
        : `The ${this.content} record at offset ${offset} was left out: ${cause}.`,
    );
  }
}
