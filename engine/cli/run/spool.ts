import { closeSync, readSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { causeOf } from '../../common/errors.ts';
import { openNamelessFile } from '../../common/nameless-file.ts';

const CHARACTERS_IN_MEMORY = 128 * 1024;

/** A list of any length, kept as JSON in batches: the first in memory, the rest in a temporary file. */
export class Spool<Item> {
  private readonly inMemory: string[] = [];
  private characters = 0;
  private descriptor: number | undefined;
  private readonly lengthsOnDisk: number[] = [];

  get isEmpty(): boolean {
    return this.characters === 0;
  }

  add(batch: Item[]): void {
    if (batch.length === 0) return;
    const json = JSON.stringify(batch);
    this.characters += json.length;
    if (this.characters <= CHARACTERS_IN_MEMORY) return void this.inMemory.push(json);
    const bytes = Buffer.from(json);
    try {
      writeFileSync((this.descriptor ??= openNamelessFile()), bytes);
    } catch (error) {
      throw new Error(`cannot write a temporary file in ${tmpdir()}: ${causeOf(error)}.`);
    }
    this.lengthsOnDisk.push(bytes.length);
  }

  /** Each is a JSON array with at least one item. */
  *jsonBatches(): Generator<string> {
    yield* this.inMemory;
    let position = 0;
    for (const length of this.lengthsOnDisk) {
      const bytes = Buffer.allocUnsafe(length);
      const read = readSync(this.descriptor as number, bytes, 0, length, position);
      if (read < length) throw new Error(`A temporary file in ${tmpdir()} was cut short.`);
      position += length;
      yield bytes.toString();
    }
  }

  *batches(): Generator<Item[]> {
    for (const json of this.jsonBatches()) yield JSON.parse(json);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
