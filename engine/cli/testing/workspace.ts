import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from '../../../build/root.mjs';
import { atMicroseconds, pcapFile } from '../../capture/pcap/testing/files.ts';
import { indexes } from '../../testing/bytes.ts';
import { scratchFile, scratchFolder } from '../../testing/scratch.ts';
import { Pid } from '../../trace/vocabulary.ts';

export const CLI = join(ROOT, 'dist', 'cli.js');

/** A full-speed wire capture of IN tokens, each answered by NAK, or by STALL where `stalls` says so. */
export function pollingCapture(polls: number, stalls: number[] = []) {
  const records = indexes(polls).flatMap((poll) => [
    atMicroseconds(poll * 100, [Pid.In, 0x00, 0x10]),
    atMicroseconds(poll * 100 + 5, [stalls.includes(poll) ? Pid.Stall : Pid.Nak]),
  ]);
  return pcapFile(records, { linkType: 294 });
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
