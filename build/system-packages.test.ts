import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { scratchFile, scratchFolder } from '../engine/testing/scratch.ts';
import { ensureSystemPackages } from './system-packages.mjs';

const NEEDS = [
  { isPresent: () => true, 'apt-get': 'there', dnf: 'there', pacman: 'there' },
  { isPresent: () => false, 'apt-get': 'libasound2', dnf: 'alsa-lib', pacman: 'alsa-lib' },
];

/** A system whose only programs are these, each of which notes its arguments. */
function systemWith(userId: number, programs: Record<string, string>) {
  const folder = scratchFolder();
  const calls = join(folder, 'calls');
  for (const [name, output] of Object.entries(programs)) {
    chmodSync(scratchFile(name, `#!/bin/sh\necho "${name} $*" >> "${calls}"\necho "${output}"`, folder), 0o755);
  }
  vi.stubEnv('PATH', folder);
  vi.spyOn(process, 'getuid').mockReturnValue(userId);
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  return () => (existsSync(calls) ? readFileSync(calls, 'utf8') : '');
}

describe.skipIf(process.platform !== 'linux')('missing system packages', () => {
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });

  test('are installed by root with apt', () => {
    const calls = systemWith(0, { 'apt-get': '', 'apt-cache': '' });
    ensureSystemPackages(NEEDS);
    expect(calls()).toMatch(/^apt-get update\n.*apt-get install -y --no-install-recommends libasound2\n$/s);
  });

  test('are named to anyone else, as this release calls them', () => {
    const calls = systemWith(1000, { 'apt-get': '', 'apt-cache': 'Package: libasound2t64' });
    expect(() => ensureSystemPackages(NEEDS)).toThrow('sudo apt-get update && sudo apt-get install -y libasound2t64');
    expect(calls()).not.toContain('apt-get');
  });

  test('are named in the terms of another package manager', () => {
    systemWith(0, { dnf: '' });
    expect(() => ensureSystemPackages(NEEDS)).toThrow('sudo dnf install -y alsa-lib');
  });
});
