/** Writes a synthesized link in each format that we read. */
import { PcapngWriter } from '../../capture/pcap/pcapng-writer.ts';
import { LineState } from '../../capture/usb3/lane.ts';
import { PipeLink, type Side, SIDES } from '../../capture/usb3/pipe-link.ts';
import { SYMBOL_NS } from '../../capture/usb3/symbols.ts';
import { encodeUsb3Event, USB3_LINK_TYPE_NUMBER } from '../../capture/usb3/usb3-frame.ts';
import { hexDigits } from '../../common/number-text.ts';
import type { PipeWire } from './wire.ts';

export type WordSize = 1 | 2 | 4;

/** A word of symbols, or a change to a state without symbols. */
interface Sample {
  time: number;
  side: Side;
  state: LineState;
  data: number;
  kFlags: number;
}

function* samplesOf(wire: PipeWire, side: Side, size: WordSize): Generator<Sample> {
  for (const { start, state, symbols } of wire.stretchesOf(side)) {
    if (state !== LineState.Symbols) yield { time: start, side, state, data: 0, kFlags: 0 };
    for (let first = 0; first < symbols.length; first += size) {
      const sample = { time: start + first * SYMBOL_NS, side, state, data: 0, kFlags: 0 };
      for (let at = 0; at < size; at++) {
        sample.data += (symbols[first + at] & 0xff) * 256 ** at;
        sample.kFlags |= (symbols[first + at] >> 8) << at;
      }
      yield sample;
    }
  }
}

function samplesInOrder(wire: PipeWire, size: WordSize): Sample[] {
  return SIDES.flatMap((side) => [...samplesOf(wire, side, size)]).sort((left, right) => left.time - right.time);
}

/** Without `showsLineState` it has the four required columns only, and so no LFPS. */
export function pipeCsv(wire: PipeWire, size: WordSize = 4, showsLineState = true): string {
  const rows = samplesInOrder(wire, size).flatMap(({ time, side, state, data, kFlags }) => {
    const hasSymbols = state === LineState.Symbols;
    const word = hasSymbols ? `${hexDigits(data, size * 2)},${kFlags}` : ',';
    if (!showsLineState) return hasSymbols ? [`${time},${side},${word}`] : [];
    return [
      `${time},${side},${word},${Number(state === LineState.ElectricalIdle)},${Number(state === LineState.Lfps)}`,
    ];
  });
  return [`time_ns,channel,data,datak${showsLineState ? ',elecidle,lfps' : ''}`, ...rows, ''].join('\n');
}

/** As a simulator would dump the PIPE signals of a host's PHY. The clock stops while both sides are quiet. */
export function pipeVcd(wire: PipeWire, size: WordSize = 4): string {
  const widths = {
    PCLK: 1,
    TxData: size * 8,
    TxDataK: size,
    TxElecIdle: 1,
    TxDetectRx: 1,
    RxData: size * 8,
    RxDataK: size,
    RxElecIdle: 1,
    RxValid: 1,
  };
  type Name = keyof typeof widths;
  const names = Object.keys(widths) as Name[];
  const codeOf = (name: Name): string => String.fromCharCode(33 + names.indexOf(name));
  const changes = new Map<number, Partial<Record<Name, number>>>([
    [0, { PCLK: 0 }],
    [wire.now, {}],
  ]);
  const change = (time: number, values: Partial<Record<Name, number>>): unknown =>
    changes.set(time, { ...changes.get(time), ...values });
  for (const { time, side, state, data, kFlags } of samplesInOrder(wire, size)) {
    const [hasSymbols, isLfps] = [Number(state === LineState.Symbols), Number(state === LineState.Lfps)];
    if (side === 'tx') change(time, { TxData: data, TxDataK: kFlags, TxElecIdle: 1 - hasSymbols, TxDetectRx: isLfps });
    else change(time, { RxData: data, RxDataK: kFlags, RxElecIdle: 1 - hasSymbols - isLfps, RxValid: hasSymbols });
    if (!hasSymbols) continue;
    change(time + (size * SYMBOL_NS) / 2, { PCLK: 0 });
    change(time + size * SYMBOL_NS, { PCLK: 1 });
  }
  const lines = ['$timescale 1ps $end', '$scope module phy $end'];
  for (const name of names) lines.push(`$var wire ${widths[name]} ${codeOf(name)} ${name} $end`);
  lines.push('$upscope $end', '$enddefinitions $end');
  const current: Partial<Record<Name, number>> = {};
  for (const [time, values] of [...changes].sort(([left], [right]) => left - right)) {
    lines.push(`#${time * 1000}`);
    for (const name of names) {
      const value = values[name];
      if (value === undefined || value === current[name]) continue;
      current[name] = value;
      lines.push(widths[name] === 1 ? `${value}${codeOf(name)}` : `b${value.toString(2)} ${codeOf(name)}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

export function usb3Pcapng(wire: PipeWire): Uint8Array {
  const pieces: Uint8Array[] = [];
  const writer = new PcapngWriter((bytes) => pieces.push(Uint8Array.from(bytes)));
  const link = new PipeLink({
    usb3Record: (record) => writer.frame(USB3_LINK_TYPE_NUMBER, 0, record, encodeUsb3Event(record, record.buffer)),
    store: () => 0,
    describe: () => writer.interfaceFor(USB3_LINK_TYPE_NUMBER, 0),
    warn(message) {
      throw new Error(`The synthesized link does not decode cleanly: ${message}`);
    },
  });
  for (const side of SIDES) {
    for (const { time, state, data, kFlags } of samplesOf(wire, side, 4)) {
      link.lanes[side].line(time, state);
      if (state === LineState.Symbols) link.lanes[side].word(time, data, kFlags, 4);
    }
  }
  link.now = wire.now;
  link.finish();
  writer.flush();
  return Buffer.concat(pieces);
}
