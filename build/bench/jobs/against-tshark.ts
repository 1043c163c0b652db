import { answerOf, busproof, busproofScript, displayFilter, luaTap } from '../contenders.ts';
import { atLeast, atMost, type Job, requireSame } from '../job.ts';
import { measureSideBySide, memoryRatio, timeRatio } from '../measure.ts';

export const HUB_PACKETS = 5_000_000;
const BULK_PACKETS = 400_000;
const USBMON_TRANSFERS = 250_000;

export const PACKETS: Job = {
  name: 'packets',
  async run(inputs) {
    const { path, fact } = inputs.hub(HUB_PACKETS);
    const [ours, checks, lua, filter] = await measureSideBySide(
      busproofScript('count-naks.pevs', path),
      // The seams between the copies of the capture are faults, so checks may fail.
      { ...busproof('run', path), statuses: [0, 1] },
      luaTap(inputs, 'count-naks.lua', path),
      displayFilter('usbll.pid == 0x5a', path),
    );
    for (const theirs of [lua.output, filter.counted, fact]) requireSame('NAKs', answerOf(ours), theirs);
    return [
      timeRatio('Count NAKs in 5 million packets: Lua tap / Busproof', lua, ours, atLeast(10)),
      timeRatio('The same: display filter / Busproof', filter, ours, atLeast(5)),
      memoryRatio('The same, memory: Busproof / display filter', ours, filter, atMost(0.5)),
      timeRatio('One display filter / all standard checks', filter, checks, atLeast(1)),
    ];
  },
};

export const PAYLOADS: Job = {
  name: 'payloads',
  async run(inputs) {
    const { path, fact } = inputs.bulkStream(BULK_PACKETS);
    const [ours, lua] = await measureSideBySide(
      busproofScript('sum-payloads.pevs', path),
      luaTap(inputs, 'sum-payloads.lua', path),
    );
    for (const theirs of [lua.output, fact]) requireSame('Payload sum', answerOf(ours), theirs);
    return [timeRatio('Sum every byte of a 205 MB bulk stream: Lua tap / Busproof', lua, ours, atLeast(3))];
  },
};

export const USBMON: Job = {
  name: 'usbmon',
  async run(inputs) {
    const { path } = inputs.usbmon(USBMON_TRANSFERS);
    const [ours, lua] = await measureSideBySide(
      busproofScript('count-bulk-in.pevs', path),
      luaTap(inputs, 'count-bulk-in.lua', path),
    );
    requireSame('Bulk IN bytes', answerOf(ours), lua.output);
    return [timeRatio('Count bytes in 250,000 usbmon transfers: Lua tap / Busproof', lua, ours)];
  },
};
