import { counted } from '../../engine/common/number-text.ts';
import { printable } from '../../engine/report/printable.ts';
import type { OutputLine } from './contract.ts';

const SHOWN_CHARACTERS = 2000;

export function forDisplay(line: OutputLine): OutputLine {
  const excess = line.text.length - SHOWN_CHARACTERS;
  const ending = excess > 0 ? ` … and ${counted(excess, 'more character')}; copy or save the line to see them` : '';
  return { ...line, text: printable(line.text.slice(0, SHOWN_CHARACTERS)) + ending };
}
