import { sep } from 'node:path';
import { realPathOf } from '../common/file-identity.ts';
import { diagnosticLines } from '../report/wording.ts';
import { checkDecoder, findDecoders } from '../vse/decoders/load-decoders.ts';
import type { LoadOptions } from '../vse/run-types.ts';
import { shortPath } from './short-path.ts';

/** The `.dec` files in a folder and below it. */
export function decodersUnder(folder: string): string[] {
  return findDecoders({ decoders: [folder] }).filter((path) => path.startsWith(realPathOf(folder) + sep));
}

/** A run loads decoders only if its script reads a field, so a broken one could go unnoticed. */
export function refuseBrokenDecoders(options: LoadOptions): void {
  const files = (options.decoders ?? []).flatMap((path) => {
    const inside = decodersUnder(path);
    return inside.length > 0 ? inside : [path];
  });
  const errors = files.flatMap((file) => checkDecoder(file, options)).filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(errors.flatMap((error) => diagnosticLines(error, shortPath)).join('\n'));
}
