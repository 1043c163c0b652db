import { causeOf, codeOf } from '../common/errors.ts';
import { WholeFile } from '../common/whole-file.ts';
import { writeAll, WriteBuffer } from '../common/write-buffer.ts';
import { ExportError } from './export-types.ts';

export const STANDARD_OUTPUT = '-';
const BUFFER_BYTES = 256 * 1024;

/** Where an export goes: a file that appears only once it is whole, or standard output. */
export class ExportFile {
  bytesWritten = 0;
  private readonly file: WholeFile | undefined;
  private readonly buffer = new WriteBuffer(BUFFER_BYTES, (bytes) =>
    this.attempt(() => (this.file ? this.file.write(bytes) : writeAll(1, bytes))),
  );

  constructor(private readonly path: string) {
    if (path !== STANDARD_OUTPUT) this.file = this.attempt(() => new WholeFile(path));
  }

  write(bytes: Uint8Array): void {
    this.buffer.write(bytes);
    this.bytesWritten += bytes.length;
  }

  commit(): void {
    this.buffer.flush();
    this.attempt(() => this.file?.commit());
  }

  discard(): void {
    this.file?.discard();
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      const name = this.path === STANDARD_OUTPUT ? 'standard output' : this.path;
      const cause = codeOf(error) === 'ENOENT' ? 'its folder does not exist' : causeOf(error);
      throw new ExportError(`Cannot write ${name}: ${cause}.`, { cause: error });
    }
  }
}
