import { getSystemErrorMap } from 'node:util';

/** Plainer than the system's own words. */
const CAUSES = new Map([
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'the file is too large for this disk'],
  ['EROFS', 'the disk is read-only'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['EBUSY', 'another program is using it'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['ENAMETOOLONG', 'the name is too long'],
  ['EPIPE', 'the program reading it has ended'],
]);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Such as `ENOENT`; empty for any but a system error. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** Of a system error, only the words, without the call and the path: `the disk is full`. */
export function causeOf(error: unknown): string {
  const { errno = 0, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  const code = syscall === 'mkdir' && codeOf(error) === 'EEXIST' ? 'ENOTDIR' : codeOf(error);
  return CAUSES.get(code) ?? getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

export function orUndefined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
