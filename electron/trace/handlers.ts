import { app } from 'electron';
import { handle } from '../ipc/router.ts';
import { presentScriptFolders } from '../settings/stores.ts';
import { traceQueries } from './contract.ts';
import { exportToChosenFile } from './export.ts';
import { closeAllTraces, closeTrace, hasChangedOnDisk, openTrace, prepareThread, threadOf } from './open-traces.ts';
import type { QueryName } from './protocol.ts';

export function registerTraceHandlers(): void {
  handle('trace.open', openTrace);
  handle('trace.close', ({ id }) => closeTrace(id));
  handle('trace.hasChangedOnDisk', ({ id }) => hasChangedOnDisk(id));
  handle('trace.reloadDecoders', ({ id }) => threadOf(id).call('loadDecoders', presentScriptFolders()));
  handle('trace.export', exportToChosenFile);
  for (const name of Object.keys(traceQueries) as QueryName[]) {
    handle(name, (args) => threadOf(args.id).call(name, args));
  }
  prepareThread();

  app.once('will-quit', (event) => {
    event.preventDefault();
    // Electron ignores a quit that is asked for while it is still handling this event.
    void closeAllTraces().finally(() => setImmediate(() => app.quit()));
  });
}
