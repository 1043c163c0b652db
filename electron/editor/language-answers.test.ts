import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { scriptText, Workspace } from '../../engine/cli/testing/workspace.ts';
import { templatePath } from '../../engine/vse/script-library.ts';
import { answer } from './language-answers.ts';

const ask = (name, file, more = {}) =>
  answer(
    name,
    { openTexts: { [file]: readFileSync(file, 'utf8') }, listedScripts: [], file, line: 1, column: 1, ...more },
    [],
  );
const namesAt = (file, line, column) =>
  ask('language.completions', file, { line, column }).names.map(({ name }) => name);

it.each([
  ['a.pevs', 'F() { x = ; }\nG() { "open }\n%include "absent.inc"', 3],
  ['a.vse', 'OnStartScript() { ReportTxt(in.Pidd, _PKTT, never); }', 5],
  ['b.pevs', scriptText({ top: 'H() { val = 2; }', each: 'val = 1; H(); ReportText(val);', finish: '' }), 2],
  ['a.inc', 'F( {', 1],
  ['a.dec', 'ProcessData() { AddCel(in.Pid); }', 3],
  ['template.pevs', readFileSync(templatePath(), 'utf8'), 0],
])('shows for %s what busproof check prints', (name, text, count) => {
  const workspace = new Workspace();
  const path = workspace.write(name, text);
  const printed = JSON.parse(workspace.busproof(['check', '--json', name]).stdout).scripts[0].diagnostics;
  workspace.write(name, '# What is on disk does not count.');
  const shown = ask('language.problems', path, { openTexts: { [path]: text } });
  const brief = ({ severity, line, column, message }) => `${line}:${column} ${severity} ${message}`;
  expect(shown.map(brief)).toEqual(printed.map(brief));
  expect(shown).toHaveLength(count);
});

it('gives an include the names and problems of a script nearby that uses it, or else the stock names', () => {
  const workspace = new Workspace();
  const used = workspace.write('lib/used.inc', 'F() { Cont; }');
  workspace.script('main', { top: '%include "lib\\USED.inc"\nset Count = 0;', each: 'F();' });
  expect(ask('language.problems', used)).toMatchObject([{ file: used, column: 7, endColumn: 11, suggestion: 'Count' }]);
  expect(namesAt(used, 1, 8)).toContain('Count');
  expect(namesAt(workspace.write('alone.inc', 'F() { }'), 1, 6)).toEqual(expect.arrayContaining(['F', 'PID_NAK']));
});

it('offers a decoder its own catalogue', () => {
  const path = new Workspace().write('a.dec', 'ProcessData() { in.D }');
  expect(namesAt(path, 1, 21)).toContain('DataLength');
  expect(namesAt(path, 1, 21)).not.toContain('Pid');
  expect(namesAt(path, 1, 16)).toContain('AddCell');
});

it('renames in listed scripts that are neither open nor nearby', () => {
  const workspace = new Workspace();
  const include = workspace.write('a/b/shared.inc', 'F() {}');
  const far = workspace.write('c/far.pevs', '%include "../a/b/shared.inc"\nProcessEvent() { F(); }');
  const { locations } = ask('language.rename', include, {
    listedScripts: [far, join(workspace.folder, 'gone.pevs')],
    newName: 'G',
  });
  expect(locations.map(({ file }) => basename(file))).toEqual(['shared.inc', 'far.pevs']);
});
