/** `app-round.ts LARGE SMALL`: drives the real app once over two traces, and prints an `AppRound` as JSON. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { _electron, type Page } from '@playwright/test';
import type { Bridge } from '../../electron/ipc/bridge.ts';
import { ROOT } from '../root.mjs';
import { electronSwitches, ensureElectron } from '../runtime/electron.mjs';
import { scriptPath } from './contenders.ts';
import { median } from './measure.ts';

export interface AppRound {
  ms: { firstRows: number; load: number; laterRows: number; laterLoad: number; largeJump: number; smallJump: number };
  longestTaskMs: Record<string, number>;
}

/** What the page is given to measure with. Times are taken there, so that the driver's own delays do not count. */
interface Probe {
  busproof: Bridge;
  longestTaskMs: number;
  /** Settles once the frame in which `isDone` first holds has been drawn. */
  drawn(isDone: () => unknown): Promise<number>;
}

const JUMPS = 15;
const FLOOD_MS = 8000;

async function installProbe(page: Page): Promise<void> {
  // tsx wraps named functions in a helper that the page lacks.
  await page.evaluate('window.__name = (named) => named');
  await page.evaluate(() => {
    const probe = window as unknown as Probe;
    probe.longestTaskMs = 0;
    new PerformanceObserver((tasks) => {
      probe.longestTaskMs = Math.max(probe.longestTaskMs, ...tasks.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
    probe.drawn = async (isDone) => {
      do await new Promise(requestAnimationFrame);
      while (!isDone());
      await new Promise((resolve) => setTimeout(resolve));
      return performance.now();
    };
  });
}

function open(page: Page, path: string): Promise<{ firstRows: number; load: number }> {
  return page.evaluate(async (file) => {
    const { busproof, drawn } = window as unknown as Probe;
    const start = performance.now();
    void busproof.request('shell.openFiles', [file]);
    const firstRows = await drawn(() => document.querySelector('[role=treegrid] [role=gridcell]'));
    const loaded = await drawn(() => !document.querySelector('[role=progressbar][aria-label=Loading]'));
    return { firstRows: firstRows - start, load: loaded - start };
  }, path);
}

async function jumpMs(page: Page): Promise<number> {
  const status = await page.getByRole('group', { name: 'Trace status' }).innerText();
  const packets = Number(/([\d,]+) packets/.exec(status)?.[1].replaceAll(',', ''));
  const times: number[] = [];
  for (let jump = 1; jump <= JUMPS; jump++) {
    const packet = Math.floor(((jump * 0.618) % 1) * packets);
    await page.keyboard.press('ControlOrMeta+G');
    await page.getByRole('textbox', { name: 'Index or time' }).fill(`packet ${packet}`);
    const timed = page.evaluate(async (index) => {
      const start = performance.now();
      document.querySelector<HTMLFormElement>('[role=dialog] form')?.requestSubmit();
      const selected = `[role=row][aria-selected=true] [title="Packet ${index}"]`;
      return (await (window as unknown as Probe).drawn(() => document.querySelector(selected))) - start;
    }, packet);
    times.push(await timed);
  }
  return median(times);
}

async function scroll(page: Page): Promise<void> {
  await page.keyboard.press('ControlOrMeta+1');
  const track = await page.getByRole('scrollbar', { name: 'Scroll Events' }).boundingBox();
  if (!track) throw new Error('The rows have no scrollbar.');
  await page.mouse.move(track.x + 5, track.y + 5);
  await page.mouse.down();
  await page.mouse.move(track.x + 5, track.y + track.height / 2, { steps: 60 });
  await page.mouse.up();
  for (let turn = 0; turn < 60; turn++) await page.mouse.wheel(0, 240);
}

async function filter(page: Page): Promise<void> {
  const box = page.getByRole('textbox', { name: 'Filter', exact: true });
  for (const expression of ['in.Pid == PID_SETUP', '']) {
    await box.fill(expression);
    await box.press('Enter');
    await page.waitForTimeout(300);
    await page.getByRole('progressbar', { name: 'Filtering' }).waitFor({ state: 'detached' });
  }
}

async function runStandardChecks(page: Page): Promise<void> {
  await page.getByRole('button', { name: 'Run Verification Scripts' }).click();
  await page.getByRole('button', { name: 'Run Scripts', exact: true }).click();
  await page.evaluate(() => {
    const tally = document.querySelector('[aria-label=Results]')!;
    return (window as unknown as Probe).drawn(
      () => /passed/.test(tally.textContent) && !/running/.test(tally.textContent),
    );
  });
}

async function flood(page: Page): Promise<void> {
  await page.evaluate(
    (path) => (window as unknown as Probe).busproof.request('library.add', [path]),
    scriptPath('flood.pevs'),
  );
  await page.getByRole('searchbox', { name: 'Search scripts' }).fill('flood');
  await page.getByRole('row', { name: 'flood', exact: true }).click();
  await page.getByRole('button', { name: 'Run Scripts', exact: true }).click();
  await page.getByRole('tab', { name: /^Markers \(100,\d+\)/ }).click();
  await page.waitForTimeout(FLOOD_MS);
}

async function measure(page: Page, large: string, small: string): Promise<AppRound> {
  const longestTaskMs: Record<string, number> = {};
  async function watched<Result>(phase: string, work: () => Promise<Result>): Promise<Result> {
    await page.evaluate(() => ((window as unknown as Probe).longestTaskMs = 0));
    const result = await work();
    await page.waitForTimeout(300);
    longestTaskMs[phase] = await page.evaluate(() => (window as unknown as Probe).longestTaskMs);
    return result;
  }
  await page.getByRole('main').waitFor();
  await installProbe(page);
  // The app's own start is not part of a load.
  await page.waitForTimeout(3000);
  const times = await watched('loading', () => open(page, large));
  // These jumps also warm up the code, so that the timed ones on both traces start alike.
  await watched('jumping', () => jumpMs(page));
  await watched('scrolling', () => scroll(page));
  await watched('filtering', () => filter(page));
  const largeJump = await jumpMs(page);
  await open(page, small);
  await page
    .getByRole('tab', { selected: true })
    .filter({ hasText: basename(small) })
    .waitFor();
  const smallJump = await jumpMs(page);
  await page.keyboard.press('ControlOrMeta+W');
  await page.getByRole('tab', { name: basename(small) }).waitFor({ state: 'detached' });
  await page.keyboard.press('ControlOrMeta+W');
  await page.getByRole('treegrid', { name: 'Events' }).waitFor({ state: 'detached' });
  await page.waitForTimeout(1000);
  const later = await watched('loading again', () => open(page, large));
  await watched('running the checks', () => runStandardChecks(page));
  await watched('running a flood', () => flood(page));
  return { ms: { ...times, laterRows: later.firstRows, laterLoad: later.load, largeJump, smallJump }, longestTaskMs };
}

const [large, small] = process.argv.slice(2);
const userData = mkdtempSync(join(tmpdir(), 'busproof-bench-app-'));
const electron = await _electron.launch({
  executablePath: ensureElectron(),
  args: [...electronSwitches(), `--user-data-dir=${userData}`, ROOT],
});
try {
  const page = await electron.firstWindow();
  page.setDefaultTimeout(120_000);
  console.log(JSON.stringify(await measure(page, large, small)));
} finally {
  // Playwright's own `close` cannot reach `app` on a runtime without the default app.
  const quit = new Function(
    'provided',
    "setTimeout(() => (process.mainModule?.require('electron') ?? provided).app.quit())",
  );
  await Promise.all([electron.waitForEvent('close'), electron.evaluate(quit as () => void)]);
  rmSync(userData, { recursive: true, force: true });
  rmSync(`${large}.markers.json`, { force: true });
}
