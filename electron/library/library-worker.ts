/** A user's folder may be large or on a slow share, so it is read off the main thread. */
import { parentPort, workerData } from 'node:worker_threads';
import { scanLibrary } from './scan.ts';

parentPort?.postMessage(scanLibrary(workerData));
