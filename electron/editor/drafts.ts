import { randomUUID } from 'node:crypto';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../engine/common/errors.ts';
import { writeWholeFile } from '../write-file.ts';
import { type Draft, draftShape } from './contract.ts';

const VERSION = 1;

/** Unsaved text, kept on disk against a crash. Each draft has a file with a new name, so none overwrites another. */
export class Drafts {
  private readonly files = new Map<string, string>();
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor(private readonly folder: string) {}

  keep(draft: Draft): Promise<void> {
    return this.inTurn(async () => {
      const file = this.files.get(draft.path) ?? join(this.folder, `${randomUUID()}.json`);
      this.files.set(draft.path, file);
      await writeWholeFile(file, JSON.stringify({ version: VERSION, ...draft }));
    });
  }

  drop(path: string): Promise<void> {
    return this.inTurn(async () => {
      const file = this.files.get(path);
      this.files.delete(path);
      if (file !== undefined) await rm(file, { force: true });
    });
  }

  /** A file that is unreadable, or of a newer version, is reported and left as it is. */
  recover(): Promise<{ drafts: Draft[]; problems: string[] }> {
    return this.inTurn(async () => {
      const drafts: Draft[] = [];
      const problems: string[] = [];
      const names = await readdir(this.folder).catch(() => []);
      for (const file of names.filter((name) => name.endsWith('.json')).map((name) => join(this.folder, name))) {
        try {
          const draft = await readDraft(file);
          // A second draft of one file waits for a later start.
          if ((this.files.get(draft.path) ?? file) !== file) continue;
          this.files.set(draft.path, file);
          drafts.push(draft);
        } catch (error) {
          problems.push(`The unsaved text in ${file} was not recovered and will not be changed: ${messageOf(error)}`);
        }
      }
      return { drafts, problems };
    });
  }

  private inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.lastChange.then(change);
    this.lastChange = result.catch(() => undefined);
    return result;
  }
}

async function readDraft(file: string): Promise<Draft> {
  const stored = JSON.parse(await readFile(file, 'utf8'));
  if (stored?.version > VERSION) throw new Error('a newer version of Busproof wrote it.');
  const parsed = draftShape.safeParse(stored);
  if (!parsed.success || stored.version !== VERSION) throw new Error('it is damaged.');
  return parsed.data;
}
