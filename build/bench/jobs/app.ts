import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { bundle } from '../../bundle.mjs';
import { ROOT } from '../../root.mjs';
import { withDisplay } from '../../runtime/display.mjs';
import type { AppRound } from '../app-round.ts';
import { atMost, type Figure, type Job } from '../job.ts';
import { median } from '../measure.ts';
import { HUB_PACKETS } from './against-tshark.ts';

const ROUNDS = 3;
const SMALL_PACKETS = 20_000;
const LONGEST_TASK_MS = 100;
/** "As quick", with room for the noise of a few milliseconds. */
const JUMP_RATIO = 1.5;

export const APP: Job = {
  name: 'app',
  async run(inputs) {
    await bundle(['engine', 'app']);
    const traces = [HUB_PACKETS, SMALL_PACKETS].map((packets) => inputs.hub(packets).path);
    const command = withDisplay(process.execPath, [
      '--import',
      'tsx',
      join(ROOT, 'build', 'bench', 'app-round.ts'),
      ...traces,
    ]);
    const rounds = Array.from({ length: ROUNDS }, (): AppRound =>
      JSON.parse(execFileSync(...command, { cwd: ROOT, encoding: 'utf8' })),
    );
    const middle = (read: (round: AppRound) => number): number => median(rounds.map(read));
    const ratio = (name: string, over: keyof AppRound['ms'], under: keyof AppRound['ms'], bound: number): Figure => {
      const [top, bottom] = [over, under].map((key) => middle(({ ms }) => ms[key]));
      return {
        name,
        value: top / bottom,
        unit: 'x',
        basis: `${top.toFixed(0)} ms / ${bottom.toFixed(0)} ms`,
        target: atMost(bound),
      };
    };
    const tasks = Object.keys(rounds[0].longestTaskMs).map((phase) => ({
      phase,
      ms: middle(({ longestTaskMs }) => longestTaskMs[phase]),
    }));
    return [
      ratio('App: first rows on screen / whole load, 5 million packets', 'firstRows', 'load', 0.1),
      ratio('App: the same, once the window has shown a trace before', 'laterRows', 'laterLoad', 0.1),
      {
        name: 'App: longest renderer task (Chromium reports none under 50 ms)',
        value: Math.max(50, ...tasks.map(({ ms }) => ms)),
        unit: ' ms',
        basis: tasks.map(({ phase, ms }) => `${phase} ${ms > 0 ? ms : 'none'}`).join(', '),
        target: atMost(LONGEST_TASK_MS),
      },
      ratio('App: a jump on 5 million packets / on 20,000', 'largeJump', 'smallJump', JUMP_RATIO),
    ];
  },
};
