/** PIPE symbols as CSV: `time_ns,channel,data,datak`, and optionally `elecidle` and `lfps`. */
import { NS_PER_SECOND } from '../../trace/trace-time.ts';
import type { CaptureFormat } from '../format.ts';
import { type CsvHeader, CsvReader, type CsvRowHandler, hasCsvHeader } from '../text/csv-reader.ts';
import { quoted } from '../text/line-reader.ts';
import { LineState } from './lane.ts';
import { type LinkSink, PipeLink, type Side } from './pipe-link.ts';
import { SYMBOL_NS } from './symbols.ts';

const COLUMNS = ['time_ns', 'channel', 'data', 'datak'];
const TIME = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** Too many digits for a double to hold exactly. */
const LONG_TIME = /^(\d{6,10})(\d{9}([.,]\d*)?)$/;
/** The trace keeps seconds in 32 bits. */
const LATEST_TIME_NS = 2 ** 30 * NS_PER_SECOND;
/** Digits in groups of three, where the separator cannot be a decimal mark. */
const GROUPED_TIME = /^\d{1,3}((\s\d{3})+|([,.]\d{3}){2,})$/;
const DATA = /^(?:0x)?([0-9a-f]{1,8})$/i;

class PipeCsv {
  readonly csv: CsvReader = new CsvReader(COLUMNS, (header) => this.rowHandler(header));
  readonly link: PipeLink;
  private readonly lastTime: Record<Side, number> = { tx: -Infinity, rx: -Infinity };
  private widestWord = 1;
  private lacksLeadingZeros = false;
  private isFirstRow = true;

  constructor(private readonly sink: LinkSink) {
    this.link = new PipeLink(sink);
  }

  private rowHandler(header: CsvHeader): CsvRowHandler {
    const [time, channel, data, datak, elecidle, lfps] = [...COLUMNS, 'elecidle', 'lfps'].map((name) =>
      header.column(name),
    );
    const hasLineState = elecidle >= 0 || lfps >= 0;
    const cellsNeeded = Math.max(time, channel, data, datak) + 1;
    return (cells) => {
      if (cells.length < cellsNeeded) throw this.csv.damage(`the row has ${cells.length} of ${cellsNeeded} cells`);
      const side = this.side(cells[channel]);
      const now = this.time(ungrouped(cells[time], header.delimiter), side);
      let state = lfps >= 0 ? LineState.Symbols : LineState.Active;
      if (elecidle >= 0 && this.flag('elecidle', cells[elecidle])) state = LineState.ElectricalIdle;
      if (lfps >= 0 && this.flag('lfps', cells[lfps])) state = LineState.Lfps;
      if (hasLineState) this.link.lanes[side].line(now, state);
      this.link.now = Math.max(this.link.now, now);
      const isQuiet = state === LineState.ElectricalIdle || state === LineState.Lfps;
      if (!isQuiet && !(hasLineState && cells[data] === '')) this.word(side, now, cells[data], cells[datak]);
    };
  }

  private side(cell: string): Side {
    const side = cell.toLowerCase();
    if (side === 'tx' || side === 'rx') return side;
    throw this.csv.damage(`channel is ${quoted(cell)}, not tx or rx`);
  }

  private time(cell: string, side: Side): number {
    const long = cell.length > 14 ? LONG_TIME.exec(cell) : null;
    if (long && this.isFirstRow) this.link.originSeconds = Number(long[1]);
    this.isFirstRow = false;
    const seconds = Number(long?.[1] ?? 0) - this.link.originSeconds;
    const time = seconds * NS_PER_SECOND + Number((long?.[2] ?? cell).replace(',', '.'));
    if (!TIME.test(cell) || !(Math.abs(time) < LATEST_TIME_NS)) {
      throw this.csv.damage(`time_ns is ${quoted(cell)}, not a number of nanoseconds`);
    }
    if (time < this.lastTime[side]) throw this.csv.damage(`time_ns goes back to ${cell} on ${side}`);
    if (time > this.lastTime[side] && time - this.lastTime[side] < SYMBOL_NS / 2) {
      this.sink.warn('Rows are less than 1 ns apart, and a symbol takes 2 ns. Is time_ns in plain nanoseconds?');
    }
    return (this.lastTime[side] = time);
  }

  private flag(column: string, cell = ''): boolean {
    if (/^(1(\.0+)?|true)$/i.test(cell)) return true;
    if (/^(0(\.0+)?|false|)$/i.test(cell)) return false;
    throw this.csv.damage(`${column} is ${quoted(cell)}, not 0 or 1`);
  }

  private word(side: Side, time: number, dataCell: string, kCell: string): void {
    const digits = DATA.exec(dataCell)?.[1];
    if (digits === undefined) {
      const hint = /^[\d.,]+e[+-]\d+$/i.test(dataCell)
        ? ' (a spreadsheet took it for a number: import it as text)'
        : '';
      throw this.csv.damage(`data is ${quoted(dataCell)}, not 1, 2 or 4 symbols in hex${hint}`);
    }
    const count = this.symbolCount(digits.length);
    const kFlags = parseKFlags(kCell, count);
    if (!(kFlags < 1 << count))
      throw this.csv.damage(`datak is ${quoted(kCell)}, not one bit for each of ${count} symbols`);
    this.link.lanes[side].word(time, parseInt(digits, 16), kFlags, count);
    this.link.now = Math.max(this.link.now, time + count * SYMBOL_NS);
  }

  /** The digits tell, unless the writer or a spreadsheet has dropped leading zeros. */
  private symbolCount(digits: number): number {
    const count = digits > 4 ? 4 : Math.ceil(digits / 2);
    this.widestWord = Math.max(this.widestWord, count);
    if (digits !== count * 2 && !this.lacksLeadingZeros) {
      this.lacksLeadingZeros = true;
      this.sink.warn(
        `The data column lacks leading zeros, first on line ${this.csv.lines.lineNumber}. Each row is taken to ` +
          `hold as many symbols as the widest before it.`,
      );
    }
    return this.lacksLeadingZeros ? this.widestWord : count;
  }
}

function ungrouped(time: string, delimiter: string): string {
  const isGrouped = GROUPED_TIME.test(time) || (delimiter === ',' && /^\d{1,3},\d{3}$/.test(time));
  return isGrouped ? time.replace(/\D/g, '') : time;
}

/** Decimal, hex or one binary digit a symbol; the forms cannot be confused. NaN for anything else. */
function parseKFlags(cell: string, count: number): number {
  if (cell.length === count && /^[01]+$/.test(cell)) return parseInt(cell, 2);
  if (/^0?[a-f]$/i.test(cell)) return parseInt(cell, 16);
  return /^(\d+(\.0+)?|0x[0-9a-f]+|0b[01]+)$/i.test(cell) ? Number(cell) : NaN;
}

export const PIPE_CSV: CaptureFormat = {
  name: 'PIPE CSV',
  keepsBytesInPlace: false,
  recognises: (head) => hasCsvHeader(head, COLUMNS),
  createReader(sink) {
    const { link, csv } = new PipeCsv(sink);
    return link.readerFor(csv);
  },
};
