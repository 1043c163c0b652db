import { describe, expect, test } from 'vitest';
import { clearHalt, enumerate, getDescriptor, request } from '../../synth/devices/enumeration.ts';
import { KEYBOARD, KEYBOARD_IN, typeLetters } from '../../synth/devices/keyboard.ts';
import { SERIAL_ADAPTER, SERIAL_IN, SERIAL_OUT } from '../../synth/devices/serial-adapter.ts';
import { dataPacket, withBadCrc } from '../../synth/usb2/packets.ts';
import { Port } from '../../synth/usb2/port.ts';
import { attach } from '../../synth/usb2/samples.ts';
import { Wire } from '../../synth/usb2/wire.ts';
import { openBytes } from '../../testing/traces.ts';
import { encodeSetup } from '../../trace/setup.ts';
import { Level, PacketNote, Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import { DescriptorType, StandardRequest } from '../requests.ts';
import { exchangeLines, transferLines } from '../testing/summaries.ts';

const CONTROL = { address: 0, type: TransferType.Control, maxPacketSize: 64 };
const READ = getDescriptor(DescriptorType.String, 4);

/** Runs a scenario on device 3, and leaves the enumeration out of the result. */
async function decode(scenario, { model = SERIAL_ADAPTER, ...options } = {}) {
  const build = (act) => {
    const port = attach({ speed: Speed.Full, ...options });
    port.address = 3;
    if (model) enumerate(port, model, 3);
    act(port);
    port.wire.skipFrames(1);
    return openBytes(port.wire.finish());
  };
  const [before, trace] = [await build(() => {}), await build(scenario)];
  return {
    trace,
    transactions: exchangeLines(trace).slice(before.transactions.count),
    transfers: transferLines(trace).slice(before.transfers.count),
  };
}

describe('bulk transfers', () => {
  test('end with a short or an empty packet, and idle polls belong to none', async () => {
    const { transfers, trace } = await decode((port) => {
      port.poll(SERIAL_IN, 3);
      port.transfer(SERIAL_IN, new Uint8Array(130), { naks: 2 });
      port.transfer(SERIAL_OUT, new Uint8Array(64), { endsWithEmptyPacket: true });
      port.poll(SERIAL_IN);
    });
    expect(transfers).toEqual(['Bulk In 3.2 Completed 130 bytes', 'Bulk Out 3.2 Completed 64 bytes']);
    expect(trace.transactions.chunkOf(0).transferPlusOne[trace.transactions.count - 1]).toBe(0);
  });

  test('one that the trace cuts off is unfinished', async () => {
    const { transfers } = await decode((port) => port.transfer(SERIAL_IN, new Uint8Array(128)));
    expect(transfers).toEqual(['Bulk In 3.2 Unfinished 128 bytes']);
  });

  test('data that is sent again after a lost ACK counts once', async () => {
    const { transactions, transfers } = await decode((port) =>
      port.transfer(SERIAL_OUT, [1, 2], { faults: { 0: 'lostAck' } }),
    );
    expect(transactions).toEqual(['Out 3.2 Ack', 'Out 3.2 Ack Retry']);
    expect(transfers).toEqual(['Bulk Out 3.2 Completed 0102']);
  });

  test('data with a bad CRC is not passed up', async () => {
    const { transactions, transfers } = await decode((port) =>
      port.transfer(SERIAL_IN, [1, 2], { faults: { 0: 'badCrc' } }),
    );
    expect(transactions).toEqual(['In 3.2 Incomplete !Crc16', 'In 3.2 Ack']);
    expect(transfers).toEqual(['Bulk In 3.2 Completed 0102 HasError']);
  });

  test('data that only the sniffer misread is reported missing, and the toggle goes on', async () => {
    const { transfers } = await decode((port) => {
      port.exchange(SERIAL_IN, { token: Pid.In, data: withBadCrc(dataPacket(Pid.Data0, [1])), handshake: Pid.Ack });
      port.exchange(SERIAL_IN, { token: Pid.In, data: dataPacket(Pid.Data1, [2]), handshake: Pid.Ack });
    });
    expect(transfers).toEqual(['Bulk In 3.2 Completed HasError DataMissing', 'Bulk In 3.2 Completed 02']);
  });

  test('data whose ACK only the sniffer missed is kept', async () => {
    const { transfers } = await decode((port) => {
      port.exchange(SERIAL_IN, { token: Pid.In, data: dataPacket(Pid.Data0, [1]) });
      port.exchange(SERIAL_IN, { token: Pid.In, data: dataPacket(Pid.Data1, [2]), handshake: Pid.Ack });
    });
    expect(transfers).toEqual(['Bulk In 3.2 Completed 01 HasError', 'Bulk In 3.2 Completed 02']);
  });

  test('new data under the old PID is a toggle error, and is dropped', async () => {
    const { transactions, transfers } = await decode((port) => {
      port.transfer(SERIAL_IN, [1]);
      port.transfer(SERIAL_IN, [2], { faults: { 0: 'wrongToggle' } });
      port.transfer(SERIAL_IN, [3]);
    });
    expect(transactions).toEqual(['In 3.2 Ack', 'In 3.2 Ack !Toggle', 'In 3.2 Ack']);
    expect(transfers[1]).toBe('Bulk In 3.2 Completed 03 HasError');
  });

  test('the first packet after SET_CONFIGURATION must be DATA0', async () => {
    const { transactions } = await decode((port) => port.transfer(SERIAL_IN, [1], { faults: { 0: 'wrongToggle' } }));
    expect(transactions).toEqual(['In 3.2 Ack !Toggle']);
  });

  test('clearing a halt starts the toggle again', async () => {
    const { transactions, transfers } = await decode((port) => {
      port.transfer(SERIAL_IN, [1]);
      port.stall(SERIAL_IN);
      clearHalt(port, SERIAL_IN);
      port.transfer(SERIAL_IN, [2]);
    });
    expect(transactions.filter((line) => line.includes('!'))).toEqual([]);
    expect(transfers.map((line) => line.split(' ')[3])).toEqual(['Completed', 'Stalled', 'Completed', 'Completed']);
  });

  test('after lost traffic the toggle is not judged', async () => {
    const { transactions, trace } = await decode((port) => {
      port.transfer(SERIAL_IN, [1]);
      port.wire.gap(PacketNote.LostBefore);
      port.transfer(SERIAL_IN, [2], { faults: { 0: 'wrongToggle' } });
    });
    expect(transactions).toEqual(['In 3.2 Ack', 'In 3.2 Ack']);
    expect(trace.facts.hasLostData).toBe(true);
  });

  test('PING and NAKed data join the transfer, and show its type', async () => {
    const bulk = { address: 1, type: TransferType.Bulk, maxPacketSize: 512 };
    const { transactions, transfers } = await decode((port) => port.transfer(bulk, [9], { naks: 2 }), {
      model: null,
      speed: Speed.High,
    });
    expect(transactions).toEqual(['Out 3.1 Nak', 'Ping 3.1 Nak', 'Ping 3.1 Ack', 'Out 3.1 Ack']);
    expect(transfers).toEqual(['Bulk Out 3.1 Completed 09']);
  });
});

describe('control transfers', () => {
  const unacknowledgedSetup = (port, setup) =>
    port.exchange(CONTROL, { token: Pid.Setup, data: dataPacket(Pid.Data0, encodeSetup(setup)) });

  test('a SETUP that is repeated until acknowledged is one transfer', async () => {
    const { transactions, transfers } = await decode((port) => {
      unacknowledgedSetup(port, READ);
      port.control(READ, [4, 3, 9, 4]);
    });
    expect(transactions[0]).toBe('Setup 3.0 Incomplete !Turnaround');
    expect(transfers).toEqual(['Control In 3.0 Completed 04030904 HasError']);
  });

  test('a SETUP that is never acknowledged changes nothing', async () => {
    const { transfers, trace } = await decode((port) =>
      unacknowledgedSetup(port, request(0, StandardRequest.SetAddress, 9)),
    );
    expect(transfers).toEqual(['Control Out 3.0 Unfinished HasError']);
    expect(trace.devices.map(({ address }) => address)).toEqual([3]);
  });

  test('a new SETUP or a reset cancels the one before', async () => {
    const { transfers } = await decode((port) => {
      port.control(READ, [4, 3, 9, 4], { skipsStatus: true });
      port.control(READ, [4, 3, 9, 4], { skipsStatus: true });
      port.wire.reset();
    });
    expect(transfers).toEqual(['Control In 3.0 Cancelled 04030904', 'Control In 3.0 Cancelled 04030904']);
  });

  test('a trace may start in the data stage', async () => {
    const { transfers } = await decode(
      (port) => {
        port.exchange(CONTROL, { token: Pid.In, data: dataPacket(Pid.Data0, [5]), handshake: Pid.Ack });
        port.exchange(CONTROL, { token: Pid.Out, data: dataPacket(Pid.Data1, []), handshake: Pid.Ack });
      },
      { model: null },
    );
    expect(transfers).toEqual(['Control In 3.0 Completed 05 StartMissing']);
  });

  test('the status stage must be DATA1', async () => {
    const { transactions } = await decode((port) => {
      port.control(READ, [4, 3, 9, 4], { skipsStatus: true });
      port.exchange(CONTROL, { token: Pid.Out, data: dataPacket(Pid.Data0, []), handshake: Pid.Ack });
    });
    expect(transactions.at(-1)).toBe('Out 3.0 Ack !Toggle');
  });
});

test('an alternate setting gives an endpoint its own type and size', async () => {
  const endpoint = (type, maxPacketSize) => ({ address: 0x81, type, maxPacketSize, interval: 1 });
  const [idle, streaming] = [endpoint(TransferType.Bulk, 8), endpoint(TransferType.Isochronous, 192)];
  const interfaces = [idle, streaming].map((one, alternate) => ({
    number: 0,
    alternate,
    kind: [255, 0, 0],
    endpoints: [one],
  }));
  const { transfers } = await decode(
    (port) => {
      port.transfer(idle, new Uint8Array(12));
      port.control(request(1, StandardRequest.SetInterface, 1));
      port.transfer(streaming, new Uint8Array(192));
    },
    { model: { ...SERIAL_ADAPTER, interfaces } },
  );
  expect([transfers[0], transfers[2]]).toEqual([
    'Bulk In 3.1 Completed 12 bytes',
    'Isochronous In 3.1 Completed 192 bytes',
  ]);
});

test('a HID report that takes several packets is one transfer', async () => {
  const narrow = { ...KEYBOARD_IN, maxPacketSize: 4 };
  const model = { ...KEYBOARD, interfaces: [{ ...KEYBOARD.interfaces[0], endpoints: [narrow] }] };
  const { transfers } = await decode((port) => port.transfer(narrow, new Uint8Array(16)), { model });
  expect(transfers).toEqual(Array(2).fill('Interrupt In 3.1 Completed 0000000000000000'));
});

test('polling once in several frames shows an interrupt endpoint', async () => {
  const { transfers } = await decode((port) => typeLetters(port, 'ab'), { model: null });
  expect(transfers.at(-1)).toBe('Interrupt In 3.1 Completed 0000000000000000');
});

describe('a sniffer that leaves packets out', () => {
  const traffic = (port) => {
    port.transfer(SERIAL_IN, new Uint8Array(100).fill(1), { naks: 5 });
    port.transfer(SERIAL_OUT, [1, 2, 3], { naks: 2 });
  };
  test.each([
    ['SOFs', [Pid.Sof], { lacksNaks: false, lacksHandshakes: false }],
    ['NAKs', [Pid.Nak], { lacksNaks: true, lacksHandshakes: false }],
    ['every handshake', [Pid.Ack, Pid.Nak], { lacksNaks: true, lacksHandshakes: true }],
  ])('gives the same transfers without %s', async (_, pids, facts) => {
    const whole = await decode(traffic);
    const { trace } = await decode(traffic, { drops: (packet) => pids.includes(packet[0]) });
    expect(transferLines(trace)).toEqual(transferLines(whole.trace));
    expect(trace.facts).toMatchObject(facts);
    expect(exchangeLines(trace).filter((line) => line.includes('!'))).toEqual([]);
  });

  test('does not hide a device that never answers', async () => {
    const { transactions } = await decode((port) => [1, 2, 3].map(() => port.exchange(SERIAL_IN, { token: Pid.In })));
    expect(transactions).toEqual(Array(3).fill('In 3.2 Incomplete !Turnaround'));
  });
});

test.each([Speed.Low, Speed.Full, Speed.High])('infers speed %i with and without frames', async (speed) => {
  for (const hasFrames of [true, false]) {
    const wire = new Wire({ speed, hidesSpeed: true });
    if (!hasFrames) wire.nextFrameAt = Infinity;
    enumerate(new Port(wire), KEYBOARD, 3);
    const trace = await openBytes(wire.finish());
    expect(trace.devices[0].speed).toBe(speed);
    expect(trace.facts).toMatchObject({ isSpeedInferred: true, hasUnrealTimes: false });
  }
});

describe('through a hub', () => {
  const behindHub = (speed) => new Port(new Wire({ speed: Speed.High }), 8, { hub: 1, port: 4, speed });

  test('transfers are those of a direct connection', async () => {
    const lines = [attach({ speed: Speed.Low }), behindHub(Speed.Low)].map(async (port) => {
      enumerate(port, KEYBOARD, 3);
      typeLetters(port, 'hi');
      port.transfer(KEYBOARD_IN, [1], { faults: { 0: 'lostAck' } });
      return transferLines(await openBytes(port.wire.finish()));
    });
    expect(await lines[1]).toEqual(await lines[0]);
  });

  test('the pieces of an isochronous OUT form one split transaction', async () => {
    const port = behindHub(Speed.Full);
    port.transfer({ address: 1, type: TransferType.Isochronous, maxPacketSize: 400 }, new Uint8Array(400));
    const trace = await openBytes(port.wire.finish());
    expect(trace.transactions.count).toBe(3);
    expect(exchangeLines(trace, Level.Split)).toEqual(['Out 0.1']);
    expect(transferLines(trace)).toEqual(['Isochronous Out 0.1 Completed 400 bytes']);
  });

  test("a STALL is the split transaction's answer", async () => {
    const port = behindHub(Speed.Full);
    port.stall(SERIAL_IN);
    const trace = await openBytes(port.wire.finish());
    expect(exchangeLines(trace, Level.Split)).toEqual(['In 0.2 Stall']);
    expect(transferLines(trace)).toEqual(['Bulk In 0.2 Stalled']);
  });
});
