/** Decides where a path from a script leads, and whether the script may write there. */
import { type BigIntStats, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { orUndefined } from '../../common/errors.ts';
import { isSameInode, statsOf } from '../../common/file-identity.ts';
import type { Host } from '../host.ts';
import type { RunSettings } from '../run-types.ts';
import { stockFolder } from '../stock-folder.ts';

const MOST_LINKS = 40;
/** A drive, a share, or the root of the current drive. */
const WINDOWS_ROOT = /^([a-z]:|\\)/i;

/** A reason, fit for the user, why a file is not opened. */
export class FileRefused extends Error {
  override readonly name = 'FileRefused';
}

/** Like `realpath`, but the end of the path need not exist, and a dangling link is followed too. */
function resolveLinks(path: string, linksLeft = MOST_LINKS): string {
  const real = orUndefined(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = resolveLinks(dirname(path), linksLeft);
  const entry = join(folder, basename(path));
  const target = orUndefined(() => readlinkSync(entry));
  if (target === undefined) return entry;
  if (linksLeft === 0) throw new FileRefused('its links form a loop');
  return resolveLinks(resolve(folder, target), linksLeft - 1);
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

export class WritePolicy {
  readonly outputFolder: string;
  private readonly consents = new Map<string, boolean>();

  /** `ownFiles` are the run's trace, script and includes. */
  constructor(
    private readonly settings: RunSettings,
    private readonly ownFiles: readonly string[],
    private readonly host: Pick<Host, 'allowWrite'>,
  ) {
    this.outputFolder = resolve(settings.outputFolder ?? '.');
  }

  /** The absolute path, free of links, that a script's path stands for. */
  locate(given: string): string {
    if (given.trim() === '' || given.includes('\0')) throw new FileRefused('that is not a file name');
    if (given.length > 4096) throw new FileRefused('the path is too long');
    if (process.platform === 'win32') return resolveLinks(resolve(this.outputFolder, given));
    const slashed = given.replaceAll('\\', '/');
    if (!WINDOWS_ROOT.test(given)) return resolveLinks(resolve(this.outputFolder, slashed));
    return resolveLinks(join(this.outputFolder, posix.resolve('/', slashed.replace(/^[a-z]:/i, ''))));
  }

  /** Takes a path from `locate`, and throws `FileRefused` unless it may be written. */
  authorise(path: string): void {
    const stats = statsOf(path);
    if (this.isProtected(path, stats))
      throw new FileRefused('it is an open trace or a script, which is never overwritten');
    if (stats?.isDirectory()) throw new FileRefused('it is a folder');
    if (stats && !stats.isFile() && !stats.isCharacterDevice()) throw new FileRefused('it is not a regular file');

    const holds = (folder: string): boolean => isInside(resolveLinks(resolve(folder)), path);
    if (this.settings.allowedFolders?.some(holds)) return;
    // A hard link cannot be resolved, and the file's other names may be anywhere.
    const hasOtherNames = stats !== undefined && stats.nlink > 1n;
    const isInOutputFolder = holds(this.outputFolder);
    if (isInOutputFolder && !hasOtherNames) return;

    if (!this.consents.has(path)) this.consents.set(path, this.host.allowWrite(path));
    if (this.consents.get(path)) return;
    const reason = isInOutputFolder ? 'is a hard link to another file' : 'is outside the output folder';
    throw new FileRefused(`${path} ${reason}, and writing there was not allowed (see --allow-write)`);
  }

  private isProtected(path: string, stats: BigIntStats | undefined): boolean {
    if (isInside(resolveLinks(stockFolder()), path) && /\.(inc|pevs|dec|vs_)$/i.test(path)) return true;
    return [...this.ownFiles, ...(this.settings.protectedFiles ?? [])].some(
      (file) => isSameInode(stats, statsOf(file)) || resolveLinks(resolve(file)) === path,
    );
  }
}
