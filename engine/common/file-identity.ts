import { type BigIntStats, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { orUndefined } from './errors.ts';

/** Undefined where the path leads nowhere, or may not be followed. */
export function statsOf(path: string): BigIntStats | undefined {
  return orUndefined(() => statSync(path, { bigint: true }));
}

/** Absolute, and free of links if the file exists. */
export function realPathOf(path: string): string {
  return orUndefined(() => realpathSync(path)) ?? resolve(path);
}

/** Some network and FAT file systems give every file the number 0, which then proves nothing. */
export function isSameInode(left: BigIntStats | undefined, right: BigIntStats | undefined): boolean {
  return left !== undefined && left.ino !== 0n && left.ino === right?.ino && left.dev === right.dev;
}

/** Whether both name one existing regular file, through any link or letter case. */
export function isSameFile(left: string, right: string): boolean {
  const stats = statsOf(left);
  if (!stats?.isFile()) return false;
  const [one, other] = [left, right].map((path) => orUndefined(() => realpathSync.native(path)) ?? resolve(path));
  return one === other || isSameInode(stats, statsOf(right));
}
