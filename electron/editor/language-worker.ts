/** The entry point of the language service's thread. It answers in the order in which it is asked. */
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../engine/common/errors.ts';
import type { Reply } from '../ipc/bridge.ts';
import { answer } from './language-answers.ts';

parentPort?.on('message', (question: Parameters<typeof answer>) => {
  let reply: Reply;
  try {
    reply = { value: answer(...question) };
  } catch (error) {
    reply = { error: messageOf(error) };
  }
  parentPort?.postMessage(reply);
});
