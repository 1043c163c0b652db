/** Makes the user's own scripts, and tells them from the shipped ones, which are never changed. */
import { existsSync, realpathSync } from 'node:fs';
import { access, constants } from 'node:fs/promises';
import { basename, dirname, extname, isAbsolute, join, relative, sep } from 'node:path';
import { app, type SaveDialogOptions } from 'electron';
import { messageOf } from '../../engine/common/errors.ts';
import { templatePath } from '../../engine/vse/script-library.ts';
import { stockFolder } from '../../engine/vse/stock-folder.ts';
import { chooseSavePath } from '../file-dialogs.ts';
import { settings } from '../settings/stores.ts';
import { isSourceFile } from './contract.ts';
import { copyWithIncludes } from './includes.ts';

export function isShipped(path: string): boolean {
  const below = relative(realpathSync(stockFolder()), withLinksResolved(path));
  return !below.startsWith(`..${sep}`) && !isAbsolute(below);
}

export function refuseShipped(path: string): void {
  if (isShipped(path)) throw new Error('That folder holds the shipped scripts. Choose a folder of your own.');
}

/** A name without a script's extension gets that of `defaultPath`. */
export async function chooseSourcePath(
  options: SaveDialogOptions & { defaultPath: string },
): Promise<string | undefined> {
  const chosen = await chooseSavePath(options);
  if (chosen === undefined || isSourceFile(chosen)) return chosen;
  const path = chosen + extname(options.defaultPath);
  // The dialog has asked about replacing `chosen` only.
  if (existsSync(path)) throw new Error(`${path} exists already. Choose another name.`);
  return path;
}

/** Asks for a name, and writes the template or a copy of `original` there. */
export async function createScript(original: string | undefined): Promise<string | undefined> {
  const source = original ?? (settings().value.templatePath || templatePath());
  await access(source, constants.R_OK).catch((error: unknown) => {
    throw new Error(`${original ? 'The script' : 'The template'} cannot be read: ${messageOf(error)}`);
  });
  const path = await chooseSourcePath({
    title: original ? 'Save Your Copy' : 'New Script',
    defaultPath: join(
      settings().value.scriptFolders[0] ?? app.getPath('documents'),
      basename(original ?? 'new-script.pevs'),
    ),
    filters: [{ name: 'Scripts', extensions: ['pevs', 'vse', 'inc', 'dec'] }],
  });
  if (path === undefined) return undefined;
  refuseShipped(path);
  await copyWithIncludes(source, path);
  return path;
}

/** `path` need not exist. */
function withLinksResolved(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return path === dirname(path) ? path : join(withLinksResolved(dirname(path)), basename(path));
}
