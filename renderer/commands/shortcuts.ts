type Keys = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const MAC_SIGNS: Record<string, string> = { Mod: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' };

export function matchesShortcut(keys: Keys, shortcut: string, isMac: boolean): boolean {
  const parts = shortcut.replace('Mod', isMac ? 'Meta' : 'Ctrl').split('+');
  const held = { Ctrl: keys.ctrlKey, Meta: keys.metaKey, Alt: keys.altKey, Shift: keys.shiftKey };
  if (Object.entries(held).some(([name, isHeld]) => parts.includes(name) !== isHeld)) return false;
  // Shift, Option and other alphabets change what a key types; its place on the keyboard then stands in.
  const typed = /^\w+$/.test(keys.key) ? [keys.key] : [keys.key, keys.code.replace(/^(Key|Digit)/, '')];
  return typed.some((key) => key.toLowerCase() === parts.at(-1)?.toLowerCase());
}

export function describeShortcut(shortcut: string, isMac: boolean): string {
  const parts = shortcut.replace('Arrow', '').split('+');
  return isMac ? parts.map((part) => MAC_SIGNS[part] ?? part).join('') : parts.join('+').replace('Mod', 'Ctrl');
}
