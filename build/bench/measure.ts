import { spawn, spawnSync } from 'node:child_process';
import type { Figure, Target } from './job.ts';

const ROUNDS = 3;
const KEPT_OUTPUT_CHARACTERS = 1 << 20;
const GNU_TIME = '/usr/bin/time';
const PEAK_MARK = 'peak-KiB=';
const NOBODY = 65534;

const hasGnuTime: boolean = spawnSync(GNU_TIME, ['-f', '', 'true']).status === 0;

export interface Command {
  program: string;
  args: string[];
  /** Exit statuses that are no failure; by default only 0. */
  statuses?: number[];
  /** When the benchmark runs as root, this runs as `nobody`. */
  isUnprivileged?: boolean;
  /** The character to count in its output; by default the end of a line. */
  counts?: string;
}

export interface Measurement {
  seconds: number;
  /** NaN without GNU time. */
  peakMiB: number;
  /** The end of its standard output. */
  output: string;
  /** How often the character of `Command.counts` stood in the whole output. */
  counted: number;
}

/** Times a whole process, from its start to its exit. */
function measureOnce({ program, args, statuses = [0], isUnprivileged, counts = '\n' }: Command): Promise<Measurement> {
  const [file, ...rest] = hasGnuTime ? [GNU_TIME, '-f', `${PEAK_MARK}%M`, program, ...args] : [program, ...args];
  const user =
    isUnprivileged && process.getuid?.() === 0
      ? { uid: NOBODY, gid: NOBODY, cwd: '/', env: { PATH: process.env.PATH, HOME: '/nonexistent' } }
      : {};
  const start = performance.now();
  const child = spawn(file, rest, { stdio: ['ignore', 'pipe', 'pipe'], ...user });
  const wanted = counts.charCodeAt(0);
  let output = '';
  let counted = 0;
  let errors = '';
  child.stdout.on('data', (piece: Buffer) => {
    for (let at = piece.indexOf(wanted); at >= 0; at = piece.indexOf(wanted, at + 1)) counted++;
    output += piece.toString('latin1');
    if (output.length > 2 * KEPT_OUTPUT_CHARACTERS) output = output.slice(-KEPT_OUTPUT_CHARACTERS);
  });
  child.stderr.on('data', (piece: Buffer) => (errors += piece));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status) => {
      const seconds = (performance.now() - start) / 1000;
      const peakMiB = Number(errors.split(PEAK_MARK).at(1)) / 1024;
      if (statuses.includes(status ?? -1)) resolve({ seconds, peakMiB, output: output.trim(), counted });
      else
        reject(new Error(`${program} ${args.join(' ')} ended with status ${status}.\n${errors}${output.slice(-2000)}`));
    });
  });
}

export const median = (values: number[]): number => [...values].sort((left, right) => left - right)[values.length >> 1];

/** The commands take turns, so that a change in the machine's load falls on all alike. Gives the medians. */
export async function measureSideBySide(...commands: Command[]): Promise<Measurement[]> {
  const taken: Measurement[][] = commands.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [position, command] of commands.entries()) taken[position].push(await measureOnce(command));
  }
  return taken.map((rounds) => ({
    ...rounds[0],
    seconds: median(rounds.map(({ seconds }) => seconds)),
    peakMiB: median(rounds.map(({ peakMiB }) => peakMiB)),
  }));
}

export function timeRatio(name: string, over: Measurement, under: Measurement, target?: Target): Figure {
  const basis = `${over.seconds.toFixed(2)} s / ${under.seconds.toFixed(2)} s`;
  return { name, value: over.seconds / under.seconds, unit: 'x', basis, target };
}

export function memoryRatio(name: string, over: Measurement, under: Measurement, target?: Target): Figure {
  const basis = `${over.peakMiB.toFixed(0)} MiB / ${under.peakMiB.toFixed(0)} MiB`;
  return { name, value: over.peakMiB / under.peakMiB, unit: 'x', basis, target };
}
