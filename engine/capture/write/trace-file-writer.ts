import type { Output } from '../../common/write-buffer.ts';
import type { Trace } from '../../trace/trace.ts';
import type { EventRef } from '../../trace/vocabulary.ts';
import { Selection } from './selection.ts';
import { writePcapng } from './write-pcapng.ts';

/**
 * Builds a pcapng file from events of any level, added in any order. Transfers overlap, so the bytes are written by
 * `close`: that puts every packet in its place, and once. Until then an event costs a bit of memory for each packet.
 */
export class TraceFileWriter {
  private selection: Selection | undefined;

  constructor(
    private readonly trace: Trace,
    private readonly output: Output,
  ) {
    this.selection = new Selection(trace);
  }

  /** Ignored after `close`. */
  add(event: EventRef): void {
    this.selection?.add(event);
  }

  close(): void {
    const { selection } = this;
    if (!selection) return;
    this.selection = undefined;
    const steps = writePcapng(this.trace, selection, this.output);
    while (!steps.next().done);
  }
}
