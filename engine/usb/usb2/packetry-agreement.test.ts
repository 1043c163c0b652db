import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hex, indexes } from '../../testing/bytes.ts';
import { capturePath, capturesIn, hasCaptures } from '../../testing/captures.ts';
import { openCapture } from '../../testing/traces.ts';
import { pipeOf } from '../../trace/hierarchy.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { encodeSetup, setupOfTransfer } from '../../trace/setup.ts';
import { Level, TransferStatus } from '../../trace/vocabulary.ts';

const referenceOf = (name) => capturePath(name.replace(/\.\w+$/, '.reference.txt'));
const ESCAPES = { t: '\t', r: '\r', n: '\n' };

/** Packetry lists bytes in hex, or quotes them when they look like text. */
function bytesIn(shown) {
  const inside = shown.slice(1, -1);
  if (shown[0] === '[') return inside.replaceAll(', ', '').toLowerCase();
  const unescape = (_, code, letter) => (code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? letter));
  return hex(Buffer.from(inside.replace(/\\x(..)|\\(.)/g, unescape), 'latin1'));
}

/** Packetry's control transfers: a title line, with the SETUP transaction as its first child. */
function referenceTransfers(name) {
  const lines = readFileSync(referenceOf(name), 'utf8').split('\n');
  const transfers = [];
  let title;
  for (const line of lines) {
    if (/○.* (Getting|Setting|Class request|Vendor request)/.test(line)) title = line;
    const setup = /SETUP transaction on (\d+)\.0 with 8 data bytes, ACK: (.*)/.exec(line);
    if (setup && title) {
      const length = Number(/(?:reading|writing) (\d+)/.exec(title)?.[1] ?? 0);
      transfers.push({
        address: Number(setup[1]),
        setup: bytesIn(setup[2]),
        length,
        isStalled: title.includes(', stalled'),
        data: '',
      });
      title = undefined;
    }
    const data = /(?:IN|OUT) transaction on (\d+)\.0 with \d+ data bytes?(?:, ACK|, NYET)?: (.*)/.exec(line);
    if (data) transfers.findLast(({ address }) => address === Number(data[1])).data += bytesIn(data[2]);
  }
  return transfers;
}

const withReference = capturesIn('usb2-wire').filter((name) => !hasCaptures || existsSync(referenceOf(name)));

describe.skipIf(!hasCaptures)("control transfers agree with Packetry's decode", () => {
  test.each(withReference)('%s', async (name) => {
    const trace = await openCapture(name);
    const ours = indexes(trace.transfers.count)
      .filter((transfer) => setupOfTransfer(trace, transfer))
      .map((transfer) => ({
        address: pipeOf(trace, Level.Transfer, transfer).address,
        setup: hex(encodeSetup(setupOfTransfer(trace, transfer))),
        length: trace.transfers.chunkOf(transfer).length[transfer],
        isStalled: trace.transfers.chunkOf(transfer).status[transfer] === TransferStatus.Stalled,
        data: hex(payloadOf(trace, Level.Transfer, transfer)),
      }));
    expect(ours).toEqual(referenceTransfers(name));
  });

  test('the references hold the transfers that are compared', () => {
    expect(withReference.flatMap(referenceTransfers).length).toBeGreaterThan(200);
  });
});
