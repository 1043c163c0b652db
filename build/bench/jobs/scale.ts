import { linkSync, statSync } from 'node:fs';
import { answerOf, busproof, busproofScript, scriptPath } from '../contenders.ts';
import { atMost, type Figure, type Job, requireSame } from '../job.ts';
import { type Measurement, measureSideBySide, memoryRatio, timeRatio } from '../measure.ts';
import { HUB_PACKETS } from './against-tshark.ts';

const MOST_PACKETS = 100_000_000;
const LARGE_BULK_PACKETS = 7_200_000;
/** In the JSON, which is too large to parse: two around a line, and eight in a marker. */
const QUOTES_PER_EVENT = 10;
/** "Bounded", with room for the timing of garbage collections. */
const FLOOD_GROWTH = 1.2;
/** Two traces may be in memory at once, and how much of the second varies. */
const BATCH_GROWTH = 1.5;
const MIB = 1024 ** 2;

/** The memory that each packet adds to that of a run on a small input, which holds the fixed caches. */
function bytesPerPacket(
  name: string,
  large: Measurement,
  small: Measurement,
  morePackets: number,
  bound: number,
): Figure {
  return {
    name,
    value: ((large.peakMiB - small.peakMiB) * MIB) / morePackets,
    unit: ' bytes',
    basis: `${large.peakMiB.toFixed(0)} MiB in ${large.seconds.toFixed(1)} s, less ${small.peakMiB.toFixed(0)} MiB`,
    target: atMost(bound),
  };
}

export const SCALE: Job = {
  name: 'scale',
  async run(inputs) {
    const sizes = [HUB_PACKETS, 10 * HUB_PACKETS, MOST_PACKETS].map((packets) => inputs.hub(packets));
    const runs = await measureSideBySide(...sizes.map(({ path }) => busproofScript('count-naks.pevs', path)));
    runs.forEach((run, position) => requireSame('NAKs', answerOf(run), sizes[position].fact));
    for (const input of sizes.slice(1)) inputs.discard(input);
    return [
      timeRatio('50 million packets / 5 million', runs[1], runs[0], atMost(12)),
      bytesPerPacket('Memory a packet, on 100 million packets', runs[2], runs[0], MOST_PACKETS - HUB_PACKETS, 32),
    ];
  },
};

export const LARGE_FILE: Job = {
  name: 'large-file',
  async run(inputs) {
    const dataPackets = [LARGE_BULK_PACKETS / 20, LARGE_BULK_PACKETS];
    const sizes = dataPackets.map((count) => inputs.bulkStream(count));
    const gibibytes = statSync(sizes[1].path).size / 1024 / MIB;
    if (gibibytes <= 4) throw new Error('The large file is not above 4 GiB.');
    const runs = await measureSideBySide(...sizes.map(({ path }) => busproofScript('sum-payloads.pevs', path)));
    runs.forEach((run, position) => requireSame('Payload sum', answerOf(run), sizes[position].fact));
    for (const input of sizes) inputs.discard(input);
    // A data packet comes with its token and its handshake.
    const morePackets = 3 * (dataPackets[1] - dataPackets[0]);
    const name = `Memory a packet, summing every byte of a ${gibibytes.toFixed(1)} GiB file`;
    return [bytesPerPacket(name, runs[1], runs[0], morePackets, 32)];
  },
};

export const BATCH: Job = {
  name: 'batch',
  async run(inputs) {
    const { path, fact } = inputs.hub(HUB_PACKETS);
    const copies = Array.from({ length: 12 }, (_, number) => `${path}-${number}`);
    for (const copy of copies) linkSync(path, copy);
    const [few, many] = await measureSideBySide(
      ...[copies.slice(0, 3), copies].map((traces) =>
        busproof('run', ...traces, '-s', scriptPath('count-naks.pevs'), '--json', '--jobs', '2'),
      ),
    );
    const answers = JSON.parse(many.output).runs.map(({ output }: { output: string[] }) => output);
    requireSame(
      'NAKs',
      answers,
      copies.map(() => fact),
    );
    return [memoryRatio('Memory, 12 traces of 5 million packets in one command / 3', many, few, atMost(BATCH_GROWTH))];
  },
};

export const FLOOD: Job = {
  name: 'flood',
  async run(inputs) {
    const { path } = inputs.hub(HUB_PACKETS);
    const counts = [HUB_PACKETS / 5, HUB_PACKETS];
    const [few, many] = await measureSideBySide(
      ...counts.map((count) => ({ ...busproofScript('flood.pevs', path, '--set', `Until=${count}`), counts: '"' })),
    );
    requireSame('Further lines and markers', (many.counted - few.counted) / QUOTES_PER_EVENT, counts[1] - counts[0]);
    return [memoryRatio('Memory, printing and marking 5 million events / 1 million', many, few, atMost(FLOOD_GROWTH))];
  },
};
