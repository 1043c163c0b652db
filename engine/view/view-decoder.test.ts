import { afterEach, describe, expect, test, vi } from 'vitest';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { BULK_IN, hostTrace, send } from '../usb/classes/testing/traffic.ts';
import { eventsOf, NO_FILTER, rowsOf, transfer, viewOf } from './testing/views.ts';
import type { TraceView } from './trace-view.ts';

const TRANSFERS = 40;
const SOUND = 'AddCell("Gear", Format("%d", GetDataByte()));';
const BY_GEAR = 'GetHexScriptField("Gear") == 3';
const HOG = `raw = '00'; for (i = 0; i < 22; i++) raw += raw; while (1) Kept[sizeof(Kept)] = '01' + raw;`;

const decoderText = (body: string, top = '') =>
  `set UsbDecodeType = "Endpoint"; set Kept = []; ${top}\nProcessData() { ${body} }`;

async function viewWith(mine: string) {
  const view = await viewOf(await hostTrace(Array.from({ length: TRANSFERS }, (_, at) => send(BULK_IN, [at]))));
  const folder = scratchFolder();
  scratchFile('mine.dec', mine, folder);
  scratchFile('other.dec', decoderText('AddCell("Other", "sound");'), folder);
  view.loadDecoders([folder]);
  return { view, folder };
}

async function filter(view: TraceView, expression: string) {
  view.rows.setFilter({ ...NO_FILTER, expression });
  await view.update();
}

/** Each look at the clock takes `stepMs`, which must be less than a slice of background work. */
function fakeClock(stepMs: number) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += stepMs));
}

afterEach(() => void vi.restoreAllMocks());

test("a user's decoder words the rows, and a filter follows a change to it", async () => {
  const { view, folder } = await viewWith(decoderText(SOUND));
  await filter(view, BY_GEAR);
  expect(rowsOf(view)).toMatchObject([{ event: transfer(3), summary: 'mine.dec: Gear 3' }]);
  scratchFile('mine.dec', decoderText('AddCell("Gear", Format("%d", GetDataByte() - 2));'), folder);
  view.loadDecoders([folder]);
  await view.update();
  expect([eventsOf(view), view.status.warnings]).toEqual([[transfer(5)], []]);
});

test('a filter is applied again when an include changes, but not when nothing has', async () => {
  const { view, folder } = await viewWith(`%include "gear.inc"\n${decoderText('Gear();')}`);
  const reload = async () => {
    view.loadDecoders([folder]);
    await view.update();
    return view.rows.layout;
  };
  await filter(view, BY_GEAR);
  scratchFile('gear.inc', `Gear() { ${SOUND} }`, folder);
  const layout = await reload();
  expect([layout.rowCount, await reload()]).toEqual([1, layout]);
  scratchFile('gear.inc', 'Gear() { AddCell("Gear", "3"); }', folder);
  expect((await reload()).rowCount).toBe(TRANSFERS);
});

describe.each([
  ['an endless loop', 'while (1) {}', 0, /mine\.dec:\d.*ran too long.*endless loop/],
  ['an endless loop of slow steps', 'while (1) {}', 10, /mine\.dec:\d.*more than 2 s/],
  ['endless recursion', 'Work();', 0, /mine\.dec:\d.*depth of function calls/],
  ['a memory hog', HOG, 5, /mine\.dec:\d.*more than 256 MiB of memory/],
])('%s in a decoder', (_, work, clockStepMs, cause) => {
  const warning = expect.stringMatching(cause);

  test('ends that decoder alone, in rows, details and a search', async () => {
    const { view } = await viewWith(decoderText('Work();', `Work() { ${work} }`));
    fakeClock(clockStepMs);
    expect(await view.find({ kind: 'text', text: 'nowhere' }, undefined, 1)).toBeUndefined();
    expect(rowsOf(view)).toHaveLength(TRANSFERS);
    expect(view.details(transfer(1)).fields.slice(0, 2)).toMatchObject([{ problem: warning }, { text: 'Other sound' }]);
    expect(view.status.warnings).toEqual([warning]);
  });

  test('ends a filter, and the next one works', async () => {
    const { view } = await viewWith(decoderText('Work();', `Work() { ${work} }`));
    fakeClock(clockStepMs);
    await filter(view, BY_GEAR);
    expect([eventsOf(view), view.status.warnings]).toEqual([[], [warning]]);
    await filter(view, 'in.Index == 7');
    expect([eventsOf(view), view.status.warnings]).toEqual([[transfer(7)], []]);
  });

  test('at its top level leaves it out', async () => {
    fakeClock(clockStepMs);
    const { view } = await viewWith(decoderText(SOUND, `Work() { ${work} } set First = Work();`));
    expect([rowsOf(view)[0].summary, view.status.warnings]).toEqual(['other.dec: Other sound', [warning]]);
    await filter(view, BY_GEAR);
    expect(view.rows.warnings[0]).toEqual(warning);
  });
});

test('a decoder that is slow on every transfer may take its time over a filter, but not over a screen', async () => {
  const { view } = await viewWith(decoderText(`for (i = 0; i < 20000; i++) {} ${SOUND}`));
  fakeClock(10);
  await filter(view, BY_GEAR);
  expect([eventsOf(view), view.status.warnings]).toEqual([[transfer(3)], []]);
  await filter(view, '');
  expect(rowsOf(view)).toHaveLength(TRANSFERS);
  expect(view.status.warnings).toEqual([expect.stringMatching(/mine\.dec:2.*too slow/)]);
});

test('an expression that hogs memory by itself ends the filter', async () => {
  const { view } = await viewWith(decoderText(SOUND));
  fakeClock(5);
  await filter(view, `[${'Array(1000000), '.repeat(1000)} 0]`);
  expect(view.status.warnings).toEqual([expect.stringMatching(/^The filter failed.*expression needed more than 256/)]);
});
