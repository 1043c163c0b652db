import { ExitStatus } from './exit-status.ts';

/** Aborts on the first Ctrl-C or SIGTERM, so that a command can keep what it has. A second one ends the process. */
export function interruption(): AbortController {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.on(name, () => {
      if (controller.signal.aborted) process.exit(ExitStatus.Error);
      controller.abort(new Error('Interrupted before the end.'));
    });
  }
  return controller;
}
