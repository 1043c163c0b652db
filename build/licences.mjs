import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT } from './root.mjs';
import { writeAtomically } from './write-atomically.mjs';

/**
 * The licences of bundled code and fonts must travel with them, so they are copied to dist/licences.
 * @param {string[]} inputs the files that went into a bundle
 */
export function copyLicences(inputs) {
  const packages = inputs.map((file) => /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file));
  for (const [folder, name] of new Map(packages.flatMap((found) => (found ? [[found[0], found[1]]] : [])))) {
    for (const file of readdirSync(join(ROOT, folder)).filter((file) =>
      /^(licen[cs]e|thirdpartynotices)/i.test(file),
    )) {
      writeAtomically(join(DIST, 'licences', name, file), readFileSync(join(ROOT, folder, file)));
    }
  }
}
