import type { Readable } from 'node:stream';

/** Splits at line feeds only. `node:readline` may also split at U+2028, which is legal inside a JSON string. */
export async function* linesOf(input: Readable): AsyncGenerator<string> {
  let unfinished = '';
  for await (const text of input.setEncoding('utf8') as AsyncIterable<string>) {
    const lines = text.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  if (unfinished !== '') yield unfinished;
}
