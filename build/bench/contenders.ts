/** The command lines that are compared. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT } from '../root.mjs';
import type { Inputs } from './inputs.ts';
import type { Command, Measurement } from './measure.ts';

export const scriptPath = (name: string): string => join(ROOT, 'build', 'bench', 'scripts', name);

export function busproof(...args: string[]): Command {
  return { program: process.execPath, args: [join(DIST, 'cli.js'), ...args] };
}

export function busproofScript(script: string, capture: string, ...args: string[]): Command {
  return busproof('run', capture, '-s', scriptPath(script), '--json', ...args);
}

/** The line that a `busproofScript` printed. */
export function answerOf({ output }: Measurement): string {
  return JSON.parse(output).runs[0].output.join('\n');
}

/** tshark runs no Lua as root, and another user may not be able to read the checkout. */
export function luaTap(inputs: Inputs, script: string, capture: string): Command {
  const copy = join(inputs.folder, script);
  copyFileSync(scriptPath(script), copy);
  return { program: 'tshark', args: ['-r', capture, '-q', '-X', `lua_script:${copy}`], isUnprivileged: true };
}

/** Prints a short line for each match. */
export function displayFilter(filter: string, capture: string): Command {
  return {
    program: 'tshark',
    args: ['-r', capture, '-Y', filter, '-T', 'fields', '-e', 'frame.number'],
    isUnprivileged: true,
  };
}
