import type { Value } from '../../csl/values/value.ts';
import type { OutputFile } from '../files/output-file.ts';
import { FileRefused } from '../files/write-policy.ts';
import { refuse } from './arguments.ts';
import type { RunContext } from './implementation.ts';

/** Turns a refusal into a warning and null. */
export function withPath(run: RunContext, name: string, path: Value, act: (path: string) => Value): Value {
  if (typeof path !== 'string') return refuse(run, name, 'a path', path);
  try {
    return act(path);
  } catch (error) {
    if (!(error instanceof FileRefused)) throw error;
    run.warn('file-refused', `${name} cannot open "${path.slice(0, 300)}": ${error.message}.`);
    return null;
  }
}

/** What a family keeps for each of its open files. A closed handle is ignored, and any other value draws a warning. */
export class HandleTable<Entry> {
  private readonly entries = new WeakMap<OutputFile, Entry>();

  constructor(
    private readonly run: RunContext,
    private readonly opener: string,
  ) {}

  open(givenPath: Value, append: boolean, entryFor: (file: OutputFile) => Entry): Value {
    return withPath(this.run, this.opener, givenPath, (path) => {
      const { handle, file } = this.run.files.create(path, append);
      this.entries.set(file, entryFor(file));
      return handle;
    });
  }

  find(name: string, handle: Value): Entry | null {
    const file = this.run.files.get(handle);
    const entry = file && this.entries.get(file);
    if (entry) return entry;
    return this.run.files.isSpent(handle) ? null : refuse(this.run, name, `a handle from ${this.opener}`, handle);
  }

  close(name: string, handle: Value): null {
    if (this.find(name, handle)) this.run.files.close(handle);
    return null;
  }
}
