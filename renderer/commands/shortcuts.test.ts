import { expect, test } from 'vitest';
import { describeShortcut, matchesShortcut } from './shortcuts.ts';

const press = (key: string, code: string, held: object) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  altKey: false,
  shiftKey: false,
  ...held,
});

test('Mod is Command on macOS and Ctrl elsewhere', () => {
  expect(matchesShortcut(press('r', 'KeyR', { ctrlKey: true }), 'Mod+R', false)).toBe(true);
  expect(matchesShortcut(press('r', 'KeyR', { ctrlKey: true }), 'Mod+R', true)).toBe(false);
  expect([true, false].map((isMac) => describeShortcut('Mod+Shift+R', isMac))).toEqual(['⌘⇧R', 'Ctrl+Shift+R']);
});

test('a further modifier makes it another shortcut', () => {
  expect(matchesShortcut(press('F5', 'F5', { shiftKey: true }), 'F5', false)).toBe(false);
});

test('a Latin layout goes by its letters, and any other by the place of the key', () => {
  expect(matchesShortcut(press('z', 'KeyW', { ctrlKey: true }), 'Mod+W', false)).toBe(false);
  expect(matchesShortcut(press('ц', 'KeyW', { ctrlKey: true }), 'Mod+W', false)).toBe(true);
});
