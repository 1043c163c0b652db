import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Starting tshark to find out would cost every test file that asks half a second. */
function isOnPath(program: string): boolean {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

export const PYTHON = process.platform === 'win32' ? 'python' : 'python3';
export const hasPython = isOnPath(PYTHON);
export const hasTshark = isOnPath('tshark');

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
