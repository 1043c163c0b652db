/** Access, for tests, to the real recordings that lie beside the repository and to tshark. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CAPTURES = fileURLToPath(new URL('../../../shared/captures', import.meta.url));

export const hasCaptures: boolean = existsSync(CAPTURES);
export const hasTshark: boolean = spawnSync('tshark', ['--version']).status === 0;

export function capturePath(name: string): string {
  return join(CAPTURES, name);
}

/** Names such as `usb2-wire/mouse.pcap`. Without the folder it gives one stand-in, so that a skipped test shows. */
export function capturesIn(folder: string, pattern = /\.(pcap|pcapng|gz)$/): string[] {
  if (!hasCaptures) return [`${folder}/*`];
  return readdirSync(capturePath(folder))
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`);
}

/** One object a frame, keyed by field name; a field that occurs several times is joined with commas. */
export function tsharkFields(path: string, fields: string[], options: string[] = []): Record<string, string>[] {
  const output = execFileSync(
    'tshark',
    ['-r', path, ...options, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])],
    {
      encoding: 'utf8',
      maxBuffer: 1 << 30,
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  return output
    .split('\n')
    .slice(0, -1)
    .map((line) => Object.fromEntries(line.split('\t').map((value, column) => [fields[column], value])));
}
