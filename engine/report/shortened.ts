import { counted } from '../common/number-text.ts';

/** The start of a long text, and how much is left out. */
export function shortened(text: string, length = 2000): string {
  if (text.length <= length) return text;
  // Joining makes a copy; a slice would keep the whole text alive.
  return [text.slice(0, length), `[${counted(text.length - length, 'more character')}]`].join(' ');
}
