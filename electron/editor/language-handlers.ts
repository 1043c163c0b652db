import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Reply } from '../ipc/bridge.ts';
import { handle } from '../ipc/router.ts';
import { settings } from '../settings/stores.ts';
import { type LanguageRequest, languageRequests } from './language-contract.ts';

let worker: Worker | undefined;
const waiting: ((reply: Reply) => void)[] = [];

export function registerLanguageHandlers(): void {
  for (const name of Object.keys(languageRequests) as LanguageRequest[]) {
    handle(name, async (question) => {
      (worker ??= startWorker()).postMessage([name, question, settings().value.scriptFolders]);
      const reply = await new Promise<Reply>((resolve) => waiting.push(resolve));
      if ('error' in reply) throw new Error(reply.error);
      return reply.value as never;
    });
  }
}

/** After a crash, the next question starts another. */
function startWorker(): Worker {
  const started = new Worker(join(__dirname, 'language-worker.js'));
  started.on('message', (reply: Reply) => waiting.shift()?.(reply));
  started.on('error', (error: Error) => {
    worker = undefined;
    for (const resolve of waiting.splice(0)) resolve({ error: `The language service failed: ${error.message}` });
  });
  started.unref();
  return started;
}
