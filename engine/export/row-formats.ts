import { Level, LEVEL_NAMES } from '../trace/vocabulary.ts';
import type { EventRow } from './event-row.ts';

export interface RowFormat {
  heading(level: Level): string;
  line(row: EventRow, level: Level): string;
}

export const JSON_LINES_VERSION = 1;
const CSV_COLUMNS =
  'index,time_s,duration_ns,type,direction,bus,address,endpoint,result,length,problems,summary,payload';
const LAST_CSV_COLUMN: Partial<Record<Level, string>> = { [Level.Packet]: ',bytes', [Level.Transfer]: ',setup' };
const HEX_DIGITS = Buffer.from('0123456789ABCDEF');

export const CSV: RowFormat = {
  heading: (level) => `${CSV_COLUMNS}${LAST_CSV_COLUMN[level] ?? ''}\n`,
  line(row, level) {
    const { index, time, durationNs, type, direction, bus, address, endpoint, result, length } = row;
    const cells = [index, time, durationNs, type, direction, bus, address, endpoint, result, length];
    cells.push(csvText(row.problems.join('; ')), csvText(row.summary), spacedHex(row.payload));
    if (level in LAST_CSV_COLUMN) cells.push(spacedHex(row.bytes ?? row.setup));
    return `${cells.join(',')}\n`;
  },
};

export const JSON_LINES: RowFormat = {
  heading: () => '',
  line(row, level) {
    const bytes = { setup: hex(row.setup), payload: hex(row.payload), bytes: hex(row.bytes) };
    const json = JSON.stringify({
      version: JSON_LINES_VERSION,
      level: LEVEL_NAMES[level],
      ...row,
      ...bytes,
      fields: row.fields(),
    });
    // JSON allows these as they are, but some readers split lines at them and terminals obey them.
    return `${json.replace(/[\x7f-\x9f\u2028\u2029]/g, escaped)}\n`;
  },
};

/**
 * A cell that a spreadsheet shows as text. An apostrophe goes before whatever could start a formula, also after a
 * semicolon or comma, where a spreadsheet that expects the other delimiter starts a new cell.
 */
export function csvText(text: string): string {
  const safe = text.replace(/[\p{Cc}\u2028\u2029]/gu, escaped).replace(/(^|[;,])(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function hex(bytes: Uint8Array | undefined): string | undefined {
  return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}

/** The spaces keep a spreadsheet from reading `12E3` as a number. */
function spacedHex(bytes: Uint8Array | undefined): string {
  if (!bytes?.length) return '';
  const text = Buffer.allocUnsafe(bytes.length * 3);
  for (let at = 0; at < bytes.length; at++) {
    text[3 * at] = HEX_DIGITS[bytes[at] >> 4];
    text[3 * at + 1] = HEX_DIGITS[bytes[at] & 0xf];
    text[3 * at + 2] = 0x20;
  }
  return text.toString('latin1', 0, text.length - 1);
}
