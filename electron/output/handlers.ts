import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { clipboard } from 'electron';
import { printable } from '../../engine/report/printable.ts';
import { scriptName } from '../../engine/vse/script-library.ts';
import { chooseFiles, chooseSavePath } from '../file-dialogs.ts';
import { handle } from '../ipc/router.ts';
import type { Run } from '../runs/run.ts';
import { findRun, requireRun } from '../runs/run-list.ts';
import { writeWholeFile } from '../write-file.ts';
import { forDisplay } from './for-display.ts';
import { joinLines, logText } from './log-text.ts';

/** The clipboard takes its text in one step, during which the window stands still. */
const COPIED_CHARACTERS = 32_000_000;

let search: AbortController | undefined;

export function registerOutputHandlers(): void {
  handle('output.lines', ({ runId, first, count }) => findRun(runId)?.log.read(first, count).map(forDisplay) ?? []);
  handle('output.find', ({ runId, text, from, step }) => {
    search?.abort();
    search = new AbortController();
    return requireRun(runId).log.find(text, from, step, search.signal);
  });
  handle('output.copy', async ({ runId, first, count }) => {
    let text = '';
    for await (const lines of requireRun(runId).log.stream(first, count)) {
      text += `${printable(joinLines(lines))}\n`;
      if (text.length > COPIED_CHARACTERS)
        throw new Error('That is too much for the clipboard. Save the output instead.');
    }
    clipboard.writeText(text.slice(0, -1));
  });
  handle('output.save', (runIds) => {
    const runs = runIds.map(requireRun);
    return runs.length === 1 ? saveOne(runs[0]) : saveSeveral(runs);
  });
}

async function saveOne(run: Run): Promise<string | undefined> {
  const path = await chooseSavePath({
    title: 'Save Output',
    defaultPath: join(dirname(run.tracePath), `${scriptName(run.scriptPath)}.log`),
    filters: [{ name: 'Text', extensions: ['log', 'txt'] }],
  });
  if (path !== undefined) await writeWholeFile(path, logText(run));
  return path;
}

async function saveSeveral(runs: Run[]): Promise<string | undefined> {
  const [folder] = await chooseFiles({
    title: 'Save All Output in a Folder',
    defaultPath: dirname(runs[0].tracePath),
    properties: ['openDirectory', 'createDirectory'],
  });
  if (folder === undefined) return undefined;
  for (const run of runs) await writeWholeFile(unusedLogPath(folder, scriptName(run.scriptPath)), logText(run));
  return folder;
}

/** Nobody was asked about these names, so no file is replaced. */
function unusedLogPath(folder: string, name: string): string {
  for (let number = 1; ; number++) {
    const path = join(folder, number === 1 ? `${name}.log` : `${name} (${number}).log`);
    if (!existsSync(path)) return path;
  }
}
