import { readFileSync } from 'node:fs';

/** A script's DecoderDesc, read without running anything; empty if it has none. */
export function describeScript(path: string): string {
  return /set\s+DecoderDesc\s*=\s*"([^"]*)"/.exec(readFileSync(path, 'utf8'))?.[1] ?? '';
}
