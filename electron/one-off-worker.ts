import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

/** Starts the bundle `name` in a thread of its own, and gives the one message that it posts. */
export async function askWorker<Answer>(name: string, workerData: unknown): Promise<Answer> {
  const [answer] = await once(new Worker(join(__dirname, `${name}.js`), { workerData }), 'message');
  return answer;
}
