/** Access, for tests, to the real recordings that lie beside the repository. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CAPTURES = fileURLToPath(new URL('../../../shared/captures', import.meta.url));

export const hasCaptures: boolean = existsSync(CAPTURES);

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
