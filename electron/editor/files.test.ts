import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fuzzRuns } from '../../engine/testing/fuzz.ts';
import { scratchFile, scratchFolder } from '../../engine/testing/scratch.ts';
import { Drafts } from './drafts.ts';
import { restoreLineEnds } from './line-ends.ts';
import { readSource, saveSource } from './source-files.ts';

/** Saves as the editor would, which has one kind of line end. */
async function edit(path: string, change: (text: string) => string, overwrite = false) {
  const draft = await readSource(path);
  return saveSource({ ...draft, text: change(draft.text.replace(/\r\n?/g, '\n')) }, overwrite);
}

describe('saving', () => {
  it.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}\n`)],
    ['UTF-16 LE and CRLF', (text) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le')],
    ['UTF-16 BE and CR', (text) => Buffer.from(`\ufeff${text}\r`, 'utf16le').swap16()],
    ['Windows-1252 and Ctrl-Z', (text) => Buffer.from(`${text}\r\n\x1a`, 'latin1')],
    ['mixed line ends', (text) => Buffer.from(`a\r\nb\n${text}\r\nc\rd\r\ne\n`)],
  ])('keeps %s', async (_name, bytesOf) => {
    const path = scratchFile('a.pevs', bytesOf('# µ old'));
    expect(await edit(path, (text) => text.replace('old', 'né'))).toEqual({
      outcome: 'saved',
      stamp: (await readSource(path)).stamp,
    });
    expect(readFileSync(path)).toEqual(bytesOf('# µ né'));
    expect(readdirSync(dirname(path))).toEqual(['a.pevs']);
  });

  it('changes only line ends when it restores them', () => {
    const text = fc.array(fc.constantFrom('a', 'b', '\n', '\r', '\r\n')).map((parts) => parts.join(''));
    const plain = (one) => one.replace(/\r\n?/g, '\n');
    const keepsText = (edited, original) => plain(restoreLineEnds(plain(edited), original, '\n')) === plain(edited);
    fc.assert(fc.property(text, text, keepsText), fuzzRuns(1000));
    fc.assert(
      fc.property(text, (original) => restoreLineEnds(plain(original), original, '\n') === original),
      fuzzRuns(100),
    );
  });

  it('leaves the file alone if the text does not fit its encoding, if it changed on disk, or if it is read-only', async () => {
    const path = scratchFile('a.pevs', Buffer.from('\xb5', 'latin1'));
    const changeOnDisk = (text) => (writeFileSync(path, 'theirs'), text);
    expect(await edit(path, () => '\nΩ')).toEqual({
      outcome: 'unencodable',
      reason: expect.stringMatching(/"Ω" on line 2/),
    });
    expect(readFileSync(path, 'latin1')).toBe('\xb5');
    expect(await edit(path, changeOnDisk)).toEqual({ outcome: 'changedOnDisk' });
    chmodSync(path, 0o444);
    await expect(edit(path, () => 'mine')).rejects.toThrow(/was not saved: it is read-only/);
    expect(readFileSync(path, 'utf8')).toBe('theirs');
  });

  it.skipIf(process.platform === 'win32')('writes through a link, and keeps the permissions', async () => {
    const path = scratchFile('a.pevs', 'old');
    const link = join(scratchFolder(), 'link.pevs');
    symlinkSync(path, link);
    chmodSync(path, 0o640);
    await edit(link, () => 'new');
    expect([lstatSync(link).isSymbolicLink(), readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual([
      true,
      'new',
      0o640,
    ]);
  });
});

describe('drafts', () => {
  it('come back as they were last kept, unless they were dropped', async () => {
    const [folder, one, other] = [
      scratchFolder(),
      await readSource(scratchFile('a.inc', '')),
      await readSource(scratchFile('b.inc', '')),
    ];
    const drafts = new Drafts(folder);
    await Promise.all([
      drafts.keep(one),
      drafts.keep(other),
      drafts.keep({ ...one, text: 'later' }),
      drafts.drop(other.path),
    ]);
    expect(await new Drafts(folder).recover()).toEqual({ drafts: [{ ...one, text: 'later' }], problems: [] });
  });

  it('that are damaged or of a newer version are reported and left alone', async () => {
    const draft = await readSource(scratchFile('a.inc', ''));
    const folder = scratchFolder();
    const files = { 'a.json': JSON.stringify({ ...draft, version: 2 }), 'b.json': '{"version":1}', 'c.json': '{"vers' };
    for (const [name, text] of Object.entries(files)) scratchFile(name, text, folder);
    const drafts = new Drafts(folder);
    const problems = [/newer version/, /damaged/, /c\.json was not recovered/].map((one) => expect.stringMatching(one));
    expect(await drafts.recover()).toEqual({ drafts: [], problems });
    await drafts.keep(draft).then(() => drafts.drop(draft.path));
    expect(
      Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')])),
    ).toEqual(files);
  });
});
