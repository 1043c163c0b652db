import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DRIVE_IN, DRIVE_OUT } from '../../synth/devices/flash-drive.ts';
import { pipeCsv, pipeVcd, usb3Pcapng } from '../../synth/usb3/dumps.ts';
import { Usb3Link, type Usb3Fault } from '../../synth/usb3/link.ts';
import { Usb3Port } from '../../synth/usb3/port.ts';
import { PipeWire } from '../../synth/usb3/wire.ts';
import { fuzzRuns } from '../../testing/fuzz.ts';
import { scratchFolder } from '../../testing/scratch.ts';
import { openBytes } from '../../testing/traces.ts';
import { timeOf } from '../../trace/times.ts';
import type { Trace } from '../../trace/trace.ts';
import { Level, PacketKind } from '../../trace/vocabulary.ts';
import {
  eventRows,
  faultyRows,
  packetRows,
  pattern,
  transactionRows,
  transferRows,
} from '../../usb/usb3/testing/links.ts';
import { PcapngWriter } from '../pcap/pcapng-writer.ts';
import { readOrRefuse } from '../testing/read-or-refuse.ts';
import { KSymbol } from './symbols.ts';
import { encodeUsb3Frame, USB3_LINK_TYPE_NUMBER } from './usb3-frame.ts';

const WRITERS: Record<string, (wire: PipeWire) => Buffer> = {
  csv: (wire) => Buffer.from(pipeCsv(wire)),
  vcd: (wire) => Buffer.from(pipeVcd(wire)),
  pcapng: (wire) => Buffer.from(usb3Pcapng(wire)),
};

function shortSession() {
  const port = new Usb3Port(new Usb3Link());
  port.link.retrain();
  port.control({ bmRequestType: 0x80, bRequest: 6, wValue: 0x300, wIndex: 0, wLength: 4 }, [4, 3, 9, 4]);
  port.link.sleep('rx', 1, 3000);
  port.transfer(DRIVE_OUT, pattern(100));
  return port.link.wire;
}

function exported(trace: Trace) {
  const pieces: Uint8Array[] = [];
  const writer = new PcapngWriter((bytes) => pieces.push(Uint8Array.from(bytes)));
  writer.interfaceFor(USB3_LINK_TYPE_NUMBER, 0);
  for (let packet = 0; packet < trace.packets.count; packet++) {
    writer.frame(USB3_LINK_TYPE_NUMBER, 0, timeOf(trace, Level.Packet, packet), encodeUsb3Frame(trace, packet));
  }
  writer.flush();
  return Buffer.concat(pieces);
}

describe.each(Object.keys(WRITERS))('%s', (format) => {
  it('gives back any transfers, whatever damage the link has recovered from', async () => {
    const folder = scratchFolder();
    const transfer = fc.record({
      isIn: fc.boolean(),
      length: fc.integer({ min: 1, max: 2500 }).filter((length) => length % 1024 > 0),
      naks: fc.nat(1),
      fault: fc.option(
        fc.constantFrom<Usb3Fault>('headerCrc', 'controlWordCrc', 'payloadCrc', 'linkCommandCrc', 'framing'),
      ),
    });
    const property = fc.asyncProperty(
      fc.array(transfer, { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      async (transfers, isScrambled) => {
        const port = new Usb3Port(new Usb3Link(isScrambled));
        port.link.retrain();
        for (const { isIn, length, naks, fault } of transfers) {
          if (fault) port.link.inject(fault);
          port.transfer(isIn ? DRIVE_IN : DRIVE_OUT, pattern(length), { naks });
        }
        const rows = await readOrRefuse(WRITERS[format](port.link.wire), folder, transferRows);
        expect(rows).toMatchObject(transfers.map(({ length }) => ({ status: 'Completed', payload: pattern(length) })));
      },
    );
    await fc.assert(property, fuzzRuns(8));
  });

  it('yields the events before a cut, and invents no error', async () => {
    const folder = scratchFolder();
    const bytes = WRITERS[format](shortSession());
    const whole = eventRows(await openBytes(bytes));
    const property = fc.asyncProperty(fc.integer({ min: bytes.length >> 1, max: bytes.length }), async (length) => {
      const [events, faults] = (await readOrRefuse(bytes.subarray(0, length), folder, (trace) => [
        eventRows(trace),
        faultyRows(trace),
      ]))!;
      const kept = events.filter(({ kind }) => kind !== PacketKind.InterPacketSymbols).slice(0, -2);
      expect(faults).toEqual([]);
      expect(kept.length).toBeGreaterThan(4);
      expect(kept).toEqual(whole.slice(0, kept.length));
    });
    await fc.assert(property, fuzzRuns(25));
  });

  it('yields the events before the cut of a compressed file', async () => {
    const packed = gzipSync(WRITERS[format](shortSession()));
    const trace = await openBytes(packed.subarray(0, packed.length - 4));
    expect(trace.facts.isDamaged).toBe(true);
    expect(transferRows(trace).map(({ payload }) => payload.length)).toEqual([4, 100]);
  });

  it('decodes or refuses a mutated file', async () => {
    const folder = scratchFolder();
    const bytes = WRITERS[format](shortSession());
    const value = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('019F#b,\n')));
    const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), value), { minLength: 1, maxLength: 12 });
    const property = fc.asyncProperty(edits, async (changes) => {
      const mutated = Buffer.from(bytes);
      for (const [at, byte] of changes) mutated[at] = byte;
      await readOrRefuse(mutated, folder, (trace) => [packetRows(trace), transactionRows(trace), transferRows(trace)]);
    });
    await fc.assert(property, fuzzRuns(40));
  });
});

it('accounts for any symbols, and exports them to pcapng without loss', async () => {
  const folder = scratchFolder();
  const kSymbols = Object.values(KSymbol).filter((symbol) => typeof symbol === 'number');
  const piece = fc.oneof(
    fc.constantFrom(...kSymbols).map((symbol) => [symbol, symbol, symbol, KSymbol.EPF]),
    fc.array(fc.constantFrom(...kSymbols), { maxLength: 6 }),
    fc.array(fc.nat(255), { maxLength: 20 }),
    fc.array(fc.nat(255), { minLength: 16, maxLength: 16 }),
  );
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 30, size: 'max' }), async (pieces) => {
    const wire = new PipeWire(false);
    wire.send('tx', [...Array(8).fill(0), ...pieces.flat()]);
    const [rows, bytes] = (await readOrRefuse(
      pipeCsv(wire, 1),
      folder,
      (trace) => [packetRows(trace), exported(trace)] as const,
    ))!;
    const sent = rows.filter(({ side }) => side === 'tx');
    expect(sent.reduce((sum, { duration }) => sum + duration, 0)).toBe(wire.now);
    expect(await readOrRefuse(bytes, folder, packetRows)).toEqual(rows);
  });
  await fc.assert(property, fuzzRuns(60));
});

it.each([
  [0, 'for something other than'],
  [4, 'Update Busproof'],
])('refuses a pcapng frame that is not ours or is newer (byte %i)', async (at, message) => {
  const bytes = WRITERS.pcapng(shortSession());
  bytes[bytes.indexOf('U3LK') + at]++;
  await expect(openBytes(bytes)).rejects.toThrow(message);
});
