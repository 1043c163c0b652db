import { limitExceeded } from '../../csl/runtime/script-error.ts';
import type { Value } from '../../csl/values/value.ts';
import type { Host } from '../host.ts';
import { RUN_LIMITS } from '../limits.ts';
import { OutputFile } from './output-file.ts';
import type { WritePolicy } from './write-policy.ts';

/** The files of one run, by handle. Handles count from 1 and are never used twice. */
export class OutputFiles {
  private readonly open = new Map<Value, OutputFile>();
  /** The latest handle of each file, so that it can be shown after it is closed. */
  private readonly latestHandles = new Map<string, number>();
  private lastHandle = 0;
  private bytesWritten = 0;

  constructor(
    readonly policy: WritePolicy,
    private readonly host: Pick<Host, 'fileOpened'>,
  ) {}

  /** Throws `FileRefused` if the file cannot be opened. */
  create(givenPath: string, append: boolean): { handle: number; file: OutputFile } {
    const { openFiles, files } = RUN_LIMITS;
    if (this.open.size >= openFiles) throw limitExceeded('The script', openFiles, 'open files');
    const path = this.policy.locate(givenPath);
    const isNew = !this.latestHandles.has(path);
    if (isNew && this.latestHandles.size >= files) throw limitExceeded('The script', files, 'files written');
    this.policy.authorise(path);
    if (!isNew) this.flush();
    const file = new OutputFile(path, append, (bytes) => this.count(bytes));
    const handle = ++this.lastHandle;
    this.open.set(handle, file);
    this.latestHandles.set(path, handle);
    if (isNew) this.host.fileOpened(path);
    return { handle, file };
  }

  get(handle: Value): OutputFile | undefined {
    return this.open.get(handle);
  }

  /** Whether this is a handle that has been closed, or what scripts hold in place of one: 0 or null. */
  isSpent(handle: Value): boolean {
    if (typeof handle !== 'number') return handle === null;
    return handle >= 0 && handle <= this.lastHandle && !this.open.has(handle);
  }

  pathOf(handle: Value): string | undefined {
    return this.open.get(handle)?.path ?? [...this.latestHandles].find(([, latest]) => latest === handle)?.[0];
  }

  isOpen(path: string): boolean {
    return this.open.has(this.latestHandles.get(path) ?? null);
  }

  flush(): void {
    for (const file of this.open.values()) file.flush();
  }

  close(handle: Value): void {
    const file = this.open.get(handle);
    this.open.delete(handle);
    file?.close();
  }

  /** Closes every file, even if some fail. */
  closeAll(onFailure: (error: unknown) => void): void {
    for (const handle of this.open.keys()) {
      try {
        this.close(handle);
      } catch (error) {
        onFailure(error);
      }
    }
  }

  private count(bytes: number): void {
    this.bytesWritten += bytes;
    if (this.bytesWritten <= RUN_LIMITS.fileBytes) return;
    throw limitExceeded('What the script has written', RUN_LIMITS.fileBytes / 2 ** 30, 'GiB');
  }
}
