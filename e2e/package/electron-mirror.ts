import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { runQuietly } from '../../build/commands.mjs';

/** A local download site whose "Electron", for Linux, only prints its arguments. */
export async function startElectronMirror(folder: string) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'electron'), '#!/bin/sh\necho "started with $*"\n', { mode: 0o755 });
  // Node cannot write a zip file, but git can.
  const git = (...args: string[]) => runQuietly('git', args, { cwd: folder }).trim();
  git('init');
  git('add', '.');
  git('archive', '--output=electron.zip', git('write-tree'));
  const zip = readFileSync(join(folder, 'electron.zip'));
  const checksum = createHash('sha256').update(zip).digest('hex');

  const downloads: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    if (!url.endsWith('.zip')) return response.end(`${checksum} *${downloads.at(-1)}\n`);
    downloads.push(basename(url));
    return response.end(zip);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const env = {
    ELECTRON_MIRROR: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    electron_use_remote_checksums: '1',
  };
  return { env, downloads, close: () => server.close() };
}
