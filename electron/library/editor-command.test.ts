import { expect, test } from 'vitest';
import { editorCommands } from './editor-command.ts';

const PLACES = [{ file: '/my scripts/$& {line}.pevs', line: 7 }, { file: '/b.inc' }];
const [A, B] = PLACES.map(({ file }) => file);

test.each([
  [
    '',
    '',
    true,
    'win32',
    [
      ['notepad.exe', A],
      ['notepad.exe', B],
    ],
  ],
  ['/opt/my editor', '', true, 'linux', [['/opt/my editor', A, B]]],
  [
    'gvim',
    '+{line}',
    false,
    'linux',
    [
      ['gvim', '+7', A],
      ['gvim', '+1', B],
    ],
  ],
  ['code', '--goto {file}:{line}:{column}', true, 'linux', [['code', '--goto', `${A}:7:1`, '--goto', `${B}:1:1`]]],
  ['/Applications/Edit.app', '', true, 'darwin', [['open', '-a', '/Applications/Edit.app', A, B]]],
] as const)(
  'editor %j with arguments %j',
  (externalEditor, externalEditorArguments, oneEditorProcess, platform, commands) => {
    expect(editorCommands(PLACES, { externalEditor, externalEditorArguments, oneEditorProcess }, platform)).toEqual(
      commands,
    );
  },
);
