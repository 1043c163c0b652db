/** Control characters other than tab and line feed, those that reorder text, and those that XML forbids. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Text from a trace or a script, with whatever could act on a terminal or break a page spelled out. */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(UNPRINTABLE, spellOut);
}

export function printableLine(text: string): string {
  return printable(text).replace(/[\t\n]/g, spellOut);
}

function spellOut(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
}
