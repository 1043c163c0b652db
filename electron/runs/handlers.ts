import { shell } from 'electron';
import { handle } from '../ipc/router.ts';
import { onTraceClosing } from '../trace/open-traces.ts';
import { closeRuns, findRun, publishRuns } from './run-list.ts';
import { saveReport } from './save-report.ts';
import { closeRunsOfTrace, reloadSavedRuns, startRuns } from './start-runs.ts';
import { showDocument } from './window-host.ts';

let lastReport: string | undefined;

export function registerRunHandlers(): void {
  handle('runs.start', ({ traceId, scriptPaths, unsavedTexts, breakpoints }) =>
    startRuns(traceId, scriptPaths, unsavedTexts, breakpoints),
  );
  handle('runs.stop', (ids) => {
    for (const id of ids) findRun(id)?.stop();
    publishRuns();
  });
  handle('runs.close', (ids) => closeRuns(ids.flatMap((id) => findRun(id) ?? [])));
  handle('runs.answer', ({ runId, promptId, answer }) => {
    findRun(runId)?.answer(promptId, answer);
    publishRuns();
  });
  handle('runs.reloadSaved', reloadSavedRuns);
  handle('runs.saveReport', async (traceId) => {
    const path = await saveReport(traceId);
    lastReport = path ?? lastReport;
    return path;
  });
  handle('runs.openLastReport', async () => {
    if (lastReport === undefined) return;
    // Under any other name, the system might take it for a program.
    if (/\.html?$/i.test(lastReport)) await showDocument(lastReport);
    else shell.showItemInFolder(lastReport);
  });

  onTraceClosing(closeRunsOfTrace);
}
