import { realPathOf } from '../../engine/common/file-identity.ts';
import { loadScript } from '../../engine/csl/syntax/load-script.ts';
import { findDecoders } from '../../engine/vse/decoders/load-decoders.ts';
import { scriptResolver } from '../../engine/vse/run/load-program.ts';

/** The unsaved files that a run may read: the script, its decoders, and whatever those include. */
export function unsavedInRun(script: string, unsavedTexts: Record<string, string>, includeFolders: string[]): string[] {
  const unsaved = Object.keys(unsavedTexts);
  if (unsaved.length === 0) return [];
  const resolver = scriptResolver({ includeFolders, unsavedTexts });
  const roots = [script, ...findDecoders({ decoders: includeFolders }, script)];
  const read = roots.flatMap((file) =>
    loadScript({ file, resolver }).files.map(({ source }) => realPathOf(source.path)),
  );
  return unsaved.filter((path) => read.includes(realPathOf(path)));
}
