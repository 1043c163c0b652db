import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { codeOf, messageOf } from '../../engine/common/errors.ts';
import { writeWholeText } from '../../engine/common/whole-file.ts';

/** A small JSON document on disk. One that is unreadable, or of a newer version, is left exactly as it is. */
export class VersionedFile<Value extends object> {
  value: Value;
  /** Why the file was not loaded. While this is set, changes last only until the app quits. */
  readonly problem?: string;

  /** `schema` must give every key a default. */
  constructor(
    private readonly path: string,
    private readonly version: number,
    private readonly schema: z.ZodType<Value>,
  ) {
    this.value = schema.parse({});
    try {
      this.value = this.read();
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return;
      this.problem = `${path} was not loaded and will not be changed: ${messageOf(error)}`;
    }
  }

  /** Throws if the change cannot be saved; it still holds for this session. */
  update(changes: Partial<Value>): void {
    this.value = { ...this.value, ...changes };
    if (this.problem) return;
    writeWholeText(this.path, `${JSON.stringify({ version: this.version, ...this.value }, null, 2)}\n`);
  }

  /** For conveniences, such as a pane's size, whose loss is not worth an interruption. */
  updateIfPossible(changes: Partial<Value>): void {
    try {
      this.update(changes);
    } catch (error) {
      console.warn(`${this.path} was not saved: ${messageOf(error)}`);
    }
  }

  private read(): Value {
    const { version, ...stored } = JSON.parse(readFileSync(this.path, 'utf8').replace(/^\uFEFF/, '')) ?? {};
    if (version > this.version) throw new Error('a newer version of Busproof wrote it.');
    if (version !== this.version) throw new Error('it states no known version.');
    const parsed = this.schema.safeParse(stored);
    if (!parsed.success) throw new Error(z.prettifyError(parsed.error));
    return parsed.data;
  }
}
