import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './root.mjs';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^```.*?^```/gms, '');

function anchorsOf(path: string) {
  return [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('the links and source paths of %s lead somewhere', (page) => {
  const path = join(ROOT, page);
  const prose = proseOf(path);
  const links = [...prose.replace(/`[^`]*`/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(path), file) : path;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const sources = [...prose.matchAll(/`((?:engine|electron|renderer|vfscripts|build|e2e)\/[\w./-]+)`/g)];
  const missing = sources.filter(([, file]) => !existsSync(join(ROOT, file)));
  expect([...broken, ...missing].map(([text]) => text)).toEqual([]);
});
