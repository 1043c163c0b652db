import { join } from 'node:path';
import { openTrace } from '../../engine/load/open-trace.ts';
import { Level } from '../../engine/trace/vocabulary.ts';
import { builtInDecoder, rowTextOf } from '../../engine/view/row-text.ts';

const SAMPLE = join(__dirname, 'samples', 'flash-drive.pcapng');
const ROUNDS = 6;

/** Has V8 compile the decoders while a worker waits for its trace, whose first rows then come sooner. */
export async function rehearse(isIdle: () => boolean): Promise<void> {
  for (let round = 0; round < ROUNDS && isIdle(); round++) {
    const trace = await openTrace(SAMPLE);
    const decoder = builtInDecoder(trace);
    for (let index = 0; index < trace.transfers.count; index++)
      rowTextOf(trace, { level: Level.Transfer, index }, decoder);
    trace.close();
  }
}
