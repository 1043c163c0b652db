import { join } from 'node:path';
import { existingFolders } from '../../common/existing-paths.ts';
import { printableLine } from '../../report/printable.ts';
import { listScripts } from '../../vse/script-library.ts';
import { stockFolder } from '../../vse/stock-folder.ts';
import { ExitStatus } from '../exit-status.ts';
import { shortPath } from '../short-path.ts';
import { stdout } from '../terminal/streams.ts';
import { hanging, paint } from '../terminal/style.ts';

export function list(folders: string[], options: { json?: boolean }): ExitStatus {
  const entries = listScripts(existingFolders(folders));
  if (options.json) {
    const scripts = entries.map(({ name, group, description, path }) => ({ name, group, description, path }));
    stdout.post(`${JSON.stringify({ scripts }, null, 2)}\n`);
    return ExitStatus.Success;
  }
  const column = Math.max(...entries.map(({ name }) => name.length)) + 4;
  let lastHeading: string | undefined;
  for (const { name, group, root, description } of entries) {
    // What `-s` takes to run the whole group.
    const heading = root === stockFolder() ? group : shortPath(join(root, group));
    if (heading !== lastHeading) stdout.post(`${lastHeading ? '\n' : ''}${paint('strong', printableLine(heading))}\n`);
    lastHeading = heading;
    stdout.post(`${`  ${printableLine(name)}`.padEnd(column)}${hanging(description, column)}\n`);
  }
  return ExitStatus.Success;
}
