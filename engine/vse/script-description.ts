import { fileResolver } from '../csl/source/file-resolver.ts';
import { parseFile } from '../csl/syntax/parser.ts';
import { SourceFile } from '../csl/syntax/source-file.ts';
import { fold } from '../csl/values/fold.ts';
import type { Value } from '../csl/values/value.ts';

/** A script's DecoderDesc, read without running anything; empty if it has none or cannot be read. */
export function describeScript(path: string): string {
  const values = new Map<string, Value | undefined>();
  for (const definition of parseFile(new SourceFile(path, textOf(path))).definitions) {
    if (definition.kind !== 'global' || !definition.value) continue;
    values.set(
      definition.name.text,
      fold(definition.value, (name) => values.get(name)),
    );
  }
  const description = values.get('DecoderDesc');
  return typeof description === 'string' ? description : '';
}

function textOf(path: string): string {
  try {
    return fileResolver().read(path);
  } catch {
    return '';
  }
}
