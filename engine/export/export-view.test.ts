import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { openForTest } from '../testing/traces.ts';
import { Level } from '../trace/vocabulary.ts';
import { openSample, QUIET, rowsOf, viewOf } from '../view/testing/views.ts';
import { exportView } from './export-view.ts';

test('a filtered capture holds the rows on view, without the polling inside them', async () => {
  const view = await viewOf(await openSample('flash-drive.pcapng'), Level.Transfer, {
    ...QUIET,
    hiddenEndpoints: ['0:0'],
  });
  const path = join(scratchFolder(), 'out.pcapng');
  await exportView(view, path, { format: 'pcapng', level: Level.Transfer, isFiltered: true });
  const exported = rowsOf(await viewOf(await openForTest(path), Level.Packet));
  view.rows.setLevel(Level.Packet);
  await view.update();
  const words = ({ kind, preview }) => `${kind.text} ${preview}`;
  expect(exported.map(words)).toEqual(rowsOf(view).map(words));
  expect(exported.filter(({ kind }) => ['SOF', 'NAK', 'SETUP'].includes(kind.text))).toEqual([]);
});

test('rows of a higher level are those that hold a row on view', async () => {
  const view = await viewOf(await openSample('flash-drive.pcapng'), Level.Packet, {
    ...QUIET,
    expression: 'in.Pid == PID_STALL',
  });
  const path = join(scratchFolder(), 'out.csv');
  const options = { format: 'csv', level: Level.Transfer } as const;
  expect(await exportView(view, path, { ...options, isFiltered: true })).toMatchObject({ events: 1 });
  expect(readFileSync(path, 'utf8')).toContain('STALL');
  expect(await exportView(view, path, { ...options, isFiltered: false })).toMatchObject({
    events: view.trace.transfers.count,
  });
});

test("a decoder's failure is reported, and a filter's leaves the file as it was", async () => {
  const view = await viewOf(await openSample('flash-drive.pcapng'));
  const decoder = scratchFile('mine.dec', 'set UsbDecodeType = "Endpoint"; ProcessData() { ProcessData(); }');
  view.loadDecoders([dirname(decoder)]);
  const options = { format: 'csv', level: Level.Transfer, isFiltered: true } as const;
  const path = join(scratchFolder(), 'out.csv');
  const cause = /mine\.dec:1.*depth of function calls/;
  expect((await exportView(view, path, options)).warnings).toEqual([expect.stringMatching(cause)]);
  const earlier = readFileSync(path, 'utf8');
  view.rows.setFilter({ ...QUIET, expression: 'GetHexScriptField("wValue") == 1' });
  await expect(exportView(view, path, options)).rejects.toThrow(cause);
  expect(readFileSync(path, 'utf8')).toBe(earlier);
});
