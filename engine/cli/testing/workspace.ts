import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { scratchFile, scratchFolder } from '../../testing/scratch.ts';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const CLI = join(ROOT, 'dist', 'cli.js');

/** A full-speed wire capture of IN tokens, each answered by NAK, or by STALL where `stalls` says so. */
export function pollingCapture(polls: number, stalls: number[] = []) {
  const record = (microseconds: number, bytes: number[]) => {
    const header = new Uint32Array([Math.floor(microseconds / 1e6), microseconds % 1e6, bytes.length, bytes.length]);
    return Buffer.concat([new Uint8Array(header.buffer), new Uint8Array(bytes)]);
  };
  const records = Array.from({ length: polls }, (_, poll) => [
    record(poll * 100, [0x69, 0x00, 0x10]),
    record(poll * 100 + 5, [stalls.includes(poll) ? 0x1e : 0x5a]),
  ]);
  const header = new Uint32Array([0xa1b2c3d4, 0x0004_0002, 0, 0, 0xffff, 294]);
  return Buffer.concat([new Uint8Array(header.buffer), ...records.flat()]);
}

export interface ScriptParts {
  top?: string;
  start?: string;
  /** Runs for every packet. */
  each?: string;
  finish?: string;
}

/** `top` is line 2, `start` line 3, `each` line 4 and `finish` line 5. */
export function scriptText({ top = '', start = '', each = '', finish = 'ScriptPassed();' }: ScriptParts) {
  return `%include "VSTools.inc"
${top}
OnStartScript() { SendLevelOnly(_PKT); SendAllChannels(); SendAllTraceEvents(); ${start} }
ProcessEvent() { ${each} return Complete(); }
OnFinishScript() { ${finish} }
`;
}

/** A scratch folder in which to run the built command line. It has `clean.pcap` and `stall.pcap`, of 8 packets each. */
export class Workspace {
  readonly folder = scratchFolder();

  constructor() {
    this.write('clean.pcap', pollingCapture(4));
    this.write('stall.pcap', pollingCapture(4, [2]));
  }

  write(name: string, content: string | Uint8Array) {
    return scratchFile(name, content, this.folder);
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  script(name: string, parts: ScriptParts = {}) {
    return this.write(`${name}.pevs`, scriptText(parts));
  }

  /** A string of arguments is split at spaces. */
  busproof(args: string | string[], options: SpawnSyncOptions = {}) {
    const { status, stdout, stderr } = spawnSync(process.execPath, commandLine(args), {
      cwd: this.folder,
      timeout: 100_000,
      maxBuffer: 1 << 28,
      ...options,
      env: { ...process.env, FORCE_COLOR: '0', ...options.env },
    });
    return { status, stdout: String(stdout), stderr: String(stderr) };
  }

  json(args: string, options: SpawnSyncOptions = {}) {
    const { status, stdout, stderr } = this.busproof(`${args} --json`, options);
    return { status, stderr, ...JSON.parse(stdout) };
  }

  /** For a test that talks to the process while it runs. */
  spawn(args: string) {
    const child = spawn(process.execPath, commandLine(args), { cwd: this.folder });
    onTestFinished(() => void child.kill('SIGKILL'));
    return { child, status: new Promise((resolve) => child.on('close', resolve)) };
  }
}

function commandLine(args: string | string[]) {
  return [CLI, ...(typeof args === 'string' ? args.split(' ').filter(Boolean) : args)];
}
