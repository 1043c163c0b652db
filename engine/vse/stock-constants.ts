import { join } from 'node:path';
import type { ConstantDeclaration } from '../csl/catalogue/declarations.ts';
import { fileResolver } from '../csl/source/file-resolver.ts';
import { parseFile } from '../csl/syntax/parser.ts';
import { SourceFile } from '../csl/syntax/source-file.ts';
import { fold } from '../csl/values/fold.ts';
import { stockFolder } from './stock-folder.ts';

/** The constants of the shipped VS_constants.inc, each documented by the comment that heads its paragraph. */
export function stockConstants(): ConstantDeclaration[] {
  const path = join(stockFolder(), 'VS_constants.inc');
  const text = fileResolver().read(path);
  const { definitions, comments } = parseFile(new SourceFile(path, text));
  return definitions.flatMap((definition) => {
    if (definition.kind !== 'global' || !definition.value) return [];
    const value = fold(definition.value, () => undefined);
    const comment = comments.findLast(({ start }) => start < definition.name.start);
    const doc = text.slice(comment?.start, comment?.end).replace('#', '').trim();
    return typeof value === 'number' ? [{ name: definition.name.text, value, doc }] : [];
  });
}
