import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { app } from 'electron';
import { writeWholeFile } from '../write-file.ts';
import type { Sample } from './contract.ts';

const FOLDER = join(__dirname, 'samples');

export async function listSamples(): Promise<Sample[]> {
  return JSON.parse(await readFile(join(FOLDER, 'index.json'), 'utf8'));
}

/** A sample is opened as a copy among the user's data, where its markers and logs can be saved beside it. */
export async function copyOfSample(fileName?: string): Promise<string> {
  const sample = (await listSamples()).find((one) => fileName === undefined || one.fileName === fileName);
  if (!sample) throw new Error(`There is no sample called ${fileName}.`);
  const copy = join(app.getPath('userData'), 'samples', sample.fileName);
  const [shipped, copied] = await Promise.all([
    readFile(join(FOLDER, sample.fileName)),
    readFile(copy).catch(() => undefined),
  ]);
  if (!copied?.equals(shipped)) await writeWholeFile(copy, shipped);
  return copy;
}
