import { expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { GuardedDecoder } from './guarded-decoder.ts';
import { openSample } from './testing/views.ts';

const HEAD = `set ModuleType = "DataBlock Decoder"; set OutputType = "Mine"; set UsbScriptDecodeType = 2;
set UsbDecodeType = "Request"; set UsbReqType = "Class";`;

async function decoderWith(body: string, patienceMs: number) {
  const trace = await openSample('serial-adapter.pcapng');
  const decoder = new GuardedDecoder(trace, () => {}, patienceMs);
  const folder = scratchFolder();
  scratchFile('mine.dec', `${HEAD}\nProcessData() { ${body} }`, folder);
  decoder.load([folder]);
  const summaries = Array.from({ length: trace.transfers.count }, (_, index) => decoder.summary(index)).join('\n');
  return { summaries, warnings: decoder.warnings };
}

test("a user's decoder words the rows", async () => {
  const body = 'AddCell("Gear", "third", null); return Complete();';
  expect(await decoderWith(body, Infinity)).toEqual({ summaries: expect.stringContaining('third'), warnings: [] });
});

test.each([
  ['return +;', Infinity, /left out: .*mine\.dec:3/],
  ['while (1) {}', 0, /endless loop/],
])('a decoder with "%s" gives a warning and the built-in text', async (body, patienceMs, warning) => {
  expect(await decoderWith(body, patienceMs)).toEqual({
    summaries: expect.stringContaining('Set line coding'),
    warnings: [expect.stringMatching(warning)],
  });
});
