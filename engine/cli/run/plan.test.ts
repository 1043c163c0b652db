import { expect, it } from 'vitest';
import { Workspace } from '../testing/workspace.ts';
import { planRuns } from './plan.ts';

it.each([
  [5, 2],
  [3, 3],
  [2, 5],
  [1, 3],
])('deals %i traces to %i shards so that each run is made once', (traceCount, count) => {
  const workspace = new Workspace();
  const script = ['a', 'b', 'c'].map((name) => workspace.script(name));
  const traces = Array.from({ length: traceCount }, (_, number) => `${number}.pcap`);
  const shards = Array.from({ length: count }, (_, at) =>
    planRuns(traces, { script, shard: { index: at + 1, count } }),
  );
  const runs = shards.flatMap(({ work }) => work.flatMap(({ path, scripts }) => scripts.map((one) => path + one)));
  expect(runs.sort()).toEqual(traces.flatMap((path) => script.map((one) => path + one)));
  // A trace is decoded by one shard only, where there are enough of them.
  expect(shards.flatMap(({ work }) => work).length === traceCount).toBe(traceCount >= count);
});
