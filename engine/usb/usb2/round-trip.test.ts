import fc from 'fast-check';
import { expect, test } from 'vitest';
import { enumerate } from '../../synth/devices/enumeration.ts';
import { SERIAL_ADAPTER, SERIAL_IN, SERIAL_OUT } from '../../synth/devices/serial-adapter.ts';
import { Port } from '../../synth/usb2/port.ts';
import { Wire } from '../../synth/usb2/wire.ts';
import { hex, indexes } from '../../testing/bytes.ts';
import { fuzzRuns } from '../../testing/fuzz.ts';
import { openBytes } from '../../testing/traces.ts';
import { pipeOf } from '../../trace/hierarchy.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { Level, Speed, TransferStatus } from '../../trace/vocabulary.ts';

const message = fc.record({
  endpoint: fc.constantFrom(SERIAL_IN, SERIAL_OUT),
  payload: fc.uint8Array({ maxLength: 300, size: 'max' }),
  naks: fc.nat(3),
  faults: fc.dictionary(fc.constantFrom('0', '1', '2'), fc.constantFrom('badCrc', 'lostAck')),
});

function connect(isBehindHub) {
  const wire = new Wire({ speed: isBehindHub ? Speed.High : Speed.Full, hidesSpeed: true });
  const port = new Port(wire, 64, isBehindHub ? { hub: 1, port: 1, speed: Speed.Full } : undefined);
  enumerate(port, SERIAL_ADAPTER, 3);
  return port;
}

async function expectPayloads(port, payloads) {
  const trace = await openBytes(port.wire.finish());
  const bulk = indexes(trace.transfers.count).filter((one) => pipeOf(trace, Level.Transfer, one).endpoint === 2);
  expect(bulk.map((one) => hex(payloadOf(trace, Level.Transfer, one)))).toEqual(payloads.map(hex));
  expect(bulk.filter((one) => trace.transfers.chunkOf(one).status[one] !== TransferStatus.Completed)).toEqual([]);
  trace.close();
}

test('what is sent is decoded, whatever the bus had to repeat', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(message, { maxLength: 12 }), fc.boolean(), async (messages, isBehindHub) => {
      const port = connect(isBehindHub);
      for (const { endpoint, payload, ...options } of messages) {
        port.transfer(endpoint, payload, { ...options, endsWithEmptyPacket: true });
      }
      await expectPayloads(
        port,
        messages.map(({ payload }) => payload),
      );
    }),
    fuzzRuns(60),
  );
});

test('transfers stay whole across chunks, decoding rounds and read pieces', async () => {
  const port = connect(false);
  const payloads = indexes(9000).map((count) => new Uint8Array(130 + (count % 50)).fill(count));
  for (const payload of payloads) port.transfer(SERIAL_IN, payload);
  expect(port.wire.nextIndex).toBeGreaterThan(80_000);
  await expectPayloads(port, payloads);
});
