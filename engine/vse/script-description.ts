import { orUndefined } from '../common/errors.ts';
import { fileResolver } from '../csl/source/file-resolver.ts';
import { parseFile } from '../csl/syntax/parser.ts';
import { SourceFile } from '../csl/syntax/source-file.ts';
import { foldGlobals } from '../csl/values/fold.ts';

/** A script's DecoderDesc, read without running anything; empty if it has none or cannot be read. */
export function describeScript(path: string): string {
  const text = orUndefined(() => fileResolver().read(path)) ?? '';
  const description = foldGlobals(parseFile(new SourceFile(path, text)).definitions).get('DecoderDesc');
  return typeof description === 'string' ? description : '';
}
