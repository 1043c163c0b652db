import { existsSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { CaptureError } from '../capture/format.ts';
import { pcapFile } from '../capture/pcap/testing/files.ts';
import { sofPacket } from '../synth/usb2/packets.ts';
import { faultyDriveSample } from '../synth/usb2/samples.ts';
import { hex, indexes } from '../testing/bytes.ts';
import { capturePath, hasCaptures } from '../testing/captures.ts';
import { fuzzRuns } from '../testing/fuzz.ts';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { openBytes, openForTest } from '../testing/traces.ts';
import { childrenOf, parentOf } from '../trace/hierarchy.ts';
import { packetBytes, payloadOf } from '../trace/payloads.ts';
import { Trace } from '../trace/trace.ts';
import { LEVELS } from '../trace/vocabulary.ts';
import { transferLines } from '../usb/testing/summaries.ts';
import { gunzip } from './gzip.ts';
import { openTrace } from './open-trace.ts';

const sample = faultyDriveSample();
const packetsOf = (trace) => indexes(trace.packets.count).map((packet) => hex(packetBytes(trace, packet)));
const sofs = (count) =>
  pcapFile(indexes(count).map((frame) => ({ seconds: 1, fraction: frame, bytes: sofPacket(frame) })));

describe('what cannot be read gets a plain message', () => {
  test.each([
    ['a missing file', () => join(scratchFolder(), 'none.pcap'), 'does not exist'],
    ['a folder', scratchFolder, 'is a folder'],
    ['a file that cannot be opened', () => join(scratchFolder(), 'x'.repeat(300)), /cannot be read|does not exist/],
    ['an empty file', () => scratchFile('empty.pcap', ''), 'is empty'],
    ['half a header', () => scratchFile('cut.pcap', sofs(1).subarray(0, 10)), 'ends inside its header'],
    ['a broken gzip file', () => scratchFile('a.gz', Uint8Array.of(0x1f, 0x8b, 1, 2, 3, 4)), 'gzip stream is corrupt'],
  ])('%s', async (_, makePath, message) => {
    const failure = await openTrace(makePath()).catch((error) => error);
    expect(failure).toBeInstanceOf(CaptureError);
    expect(failure.message).toMatch(message);
  });

  test('a compressed file, without a temporary folder to unpack it in', async () => {
    const path = scratchFile('a.gz', gzipSync(sample));
    for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, `${path}.none`);
    await expect(openTrace(path)).rejects.toThrow(`needs room in the temporary folder ${path}.none`);
  });
});

describe('a file that changes on disk', () => {
  const recordedAgain = (count) =>
    pcapFile(indexes(count).map((frame) => ({ seconds: 2, fraction: frame, bytes: sofPacket(frame + 7) })));
  const rewrite = (bytes) => (path) => {
    writeFileSync(path, bytes);
    utimesSync(path, 1, 1);
  };

  test.each([
    ['shorter', rewrite(sofs(2))],
    ['as long, with other packets', rewrite(recordedAgain(3))],
    ['longer, with other packets', rewrite(recordedAgain(9))],
    ['gone', rmSync],
  ])('is not read by another thread when it is %s', async (_, change) => {
    const path = scratchFile('a.pcap', sofs(3));
    const attached = Trace.attach((await openForTest(path)).share());
    change(path);
    expect(() => packetBytes(attached, 0)).toThrow(`${path} changed on disk after it was opened.`);
    attached.close();
  });

  test('is still read when it has only grown', async () => {
    const path = scratchFile('a.pcap', sofs(3));
    const trace = await openForTest(path);
    rewrite(sofs(9))(path);
    expect(packetsOf(trace)).toEqual(indexes(3).map((frame) => hex(sofPacket(frame))));
  });

  test('is refused when it is recorded again during its load', async () => {
    const path = scratchFile('a.pcap', sofs(2000));
    const onProgress = () => rewrite(recordedAgain(2040))(path);
    await expect(openTrace(path, { onProgress })).rejects.toThrow('changed while it was being read');
  });
});

describe('damage keeps what comes before it', () => {
  test('a corrupt length in the middle', async () => {
    const file = sofs(10);
    const offset = 24 + 4 * 19;
    file.writeUInt32LE(0x7fff0000, offset + 8);
    const trace = await openBytes(file);
    expect(trace.packets.count).toBe(4);
    expect(trace.facts).toMatchObject({ isDamaged: true, warnings: [expect.stringContaining(`offset ${offset}:`)] });
  });

  test.each([
    ['pcapng', sample],
    ['pcap', sofs(300)],
    ['gzip', gzipSync(sample, { level: constants.Z_NO_COMPRESSION })],
  ])('%s cut anywhere', async (_, file) => {
    const whole = packetsOf(await openBytes(file));
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 400, max: file.length - 1 }), async (length) => {
        const trace = await openBytes(file.subarray(0, length));
        expect(packetsOf(trace)).toEqual(whole.slice(0, trace.packets.count));
        // Only a cut between two records, which leaves a sound file, goes without a warning.
        const oneByteLess = await openBytes(file.subarray(0, length - 1));
        expect(trace.facts.isDamaged || oneByteLess.packets.count < trace.packets.count).toBe(true);
        trace.close();
        oneByteLess.close();
      }),
      fuzzRuns(20),
    );
  });
});

describe('gzip', () => {
  test('gives the same trace, and leaves no file behind', async () => {
    const trace = await openBytes(gzipSync(sample));
    expect(transferLines(trace)).toEqual(transferLines(await openBytes(sample)));
    trace.close();
    expect(existsSync(trace.bytes.source.path)).toBe(false);
  });

  test('a wrong checksum casts doubt on all that was read', async () => {
    const packed = gzipSync(sample);
    packed[packed.length - 6] ^= 1;
    const { facts, packets } = await openBytes(packed);
    expect(packets.count / (await openBytes(sample)).packets.count).toBeGreaterThan(0.95);
    expect(facts).toMatchObject({ isDamaged: true, warnings: [expect.stringContaining('before may be wrong too')] });
  });

  test('reads files that were joined', async () => {
    const trace = await openBytes(Buffer.concat([gzipSync(sample.subarray(0, 5000)), gzipSync(sample.subarray(5000))]));
    expect(transferLines(trace)).toEqual(transferLines(await openBytes(sample)));
  });

  test('refuses a file that expands beyond the limit', async () => {
    let expanded = 0;
    const bomb = (async function* () {
      yield gzipSync(Buffer.alloc(4_000_000));
    })();
    const expand = async () => {
      for await (const piece of gunzip(bomb, { bytes: 1_000_000, ratio: 500 })) expanded += piece.length;
    };
    await expect(expand()).rejects.toThrow('above the limit');
    expect(expanded).toBeLessThanOrEqual(1_000_000);
  });
});

test('reports progress, and stops when cancelled', async () => {
  const path = scratchFile('long.pcap', Buffer.concat([sofs(0), ...Array(200).fill(sofs(1000).subarray(24))]));
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ bytesRead, totalBytes }) => {
    seen.push(bytesRead / totalBytes);
    controller.abort();
  };
  await expect(openTrace(path, { signal: controller.signal, onProgress })).rejects.toThrow('aborted');
  expect(seen).toEqual([expect.closeTo(0.01, 1)]);
});

async function expectMutationsSurvived(file) {
  const edit = fc.tuple(fc.nat(file.length - 1), fc.nat(255));
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 30 }), async (edits) => {
      const mutated = Uint8Array.from(file);
      for (const [at, byte] of edits) mutated[at] = byte;
      const trace = await openBytes(mutated).catch((error) =>
        error instanceof CaptureError ? undefined : Promise.reject(error),
      );
      if (!trace) return;
      for (const level of LEVELS.slice(1)) {
        for (const index of indexes(trace.count(level))) {
          payloadOf(trace, level, index);
          for (const child of childrenOf(trace, { level, index })) {
            if (!parentOf(trace, child)) throw new Error(`Child ${child.index} of level ${level} has no parent`);
          }
        }
      }
      trace.close();
    }),
    fuzzRuns(60),
  );
}

test('a mutated pcapng file opens or is refused', () => expectMutationsSurvived(sample));

test.skipIf(!hasCaptures)('a mutated real capture with splits opens or is refused', () =>
  expectMutationsSurvived(readFileSync(capturePath('usb2-wire/split-enum.pcap'))),
);
