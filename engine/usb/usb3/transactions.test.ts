import { describe, expect, it } from 'vitest';
import { TS1_IDENTIFIER, TS2_IDENTIFIER } from '../../capture/usb3/symbols.ts';
import { getDescriptor } from '../../synth/devices/enumeration.ts';
import { DRIVE_IN, DRIVE_OUT } from '../../synth/devices/flash-drive.ts';
import { enumerateDrive } from '../../synth/usb3/drive.ts';
import { headerBytes, headerSymbols, payloadSymbols, trainingSet } from '../../synth/usb3/packets.ts';
import type { Usb3Port } from '../../synth/usb3/port.ts';
import { superSpeedDriveSample } from '../../synth/usb3/samples.ts';
import { openBytes } from '../../testing/traces.ts';
import { packetsOfTransaction } from '../../trace/hierarchy.ts';
import { TpSubtype } from '../../trace/usb3-fields.ts';
import { Speed, TransactionError, TransactionFlag, TransferFlag, TransferType } from '../../trace/vocabulary.ts';
import {
  faultyRows,
  openLink,
  packetRows,
  pattern,
  trainedPort,
  transactionRows,
  transferRows,
} from './testing/links.ts';

const ISO_IN = { address: 0x83, type: TransferType.Isochronous, maxPacketSize: 1024, interval: 1 };
const OUT_DATA = { Type: 8, ADDR: 1, ENDP: 2 };

async function decode(act: (port: Usb3Port) => unknown, endpoints?: (typeof ISO_IN)[]) {
  const port = trainedPort(endpoints);
  act(port);
  const trace = await openLink(port.link);
  const isSubject = ({ endpoint }) => !endpoints || endpoint !== 0;
  const transactions = transactionRows(trace).filter(isSubject);
  return {
    trace,
    transactions,
    outcomes: transactions.map(({ outcome }) => outcome),
    transfers: transferRows(trace).filter(isSubject),
  };
}

/** A data packet that the link layer does not answer. */
function sendBare(port: Usb3Port, fields: Record<string, number>, payload: Uint8Array, flip = 0) {
  const symbols = [
    ...headerSymbols(headerBytes({ ...OUT_DATA, 'Data Length': payload.length, ...fields })),
    ...payloadSymbols(payload),
  ];
  symbols[10] ^= flip;
  port.link.wire.send('tx', symbols);
}

describe('USB 3 transactions and transfers', () => {
  it('decodes the sample: one device, and transfers that end where its commands say', async () => {
    const trace = await openBytes(superSpeedDriveSample());
    expect(trace.devices).toMatchObject([{ address: 1, vendorId: 0x1209, productId: 4, speed: Speed.Super }]);
    const transfers = transferRows(trace);
    expect(transfers.filter(({ status }) => status !== 'Completed')).toEqual([]);
    expect(transfers.filter(({ endpoint }) => endpoint).map(({ payload }) => payload.length)).toEqual([
      31, 36, 13, 31, 13, 31, 8, 13, 31, 8192, 13, 31, 6144, 13, 31, 6144, 13,
    ]);
    expect(faultyRows(trace)).toEqual([]);
  });

  it('gives a control transfer its three stages', async () => {
    const { outcomes, transfers } = await decode((port) => port.control(getDescriptor(3, 600), pattern(600)));
    expect(outcomes).toEqual(['Setup 8 Ack', 'In 512 Ack', 'In 88 Ack', 'Out 0 Ack']);
    expect(transfers).toMatchObject([{ status: 'Completed', payload: pattern(600) }]);
  });

  it.each([0, 18])('ends a request for %i bytes at a STALL', async (length) => {
    const { outcomes, transfers } = await decode((port) =>
      port.control(getDescriptor(1, length), [], { isStalled: true }),
    );
    expect(outcomes).toEqual(['Setup 8 Ack', 'In 0 Stall']);
    expect(transfers).toMatchObject([{ status: 'Stalled' }]);
  });

  it('pairs each packet of a burst with its ACK', async () => {
    const { trace, transfers } = await decode((port) => port.transfer(DRIVE_IN, pattern(1030)));
    const rows = packetRows(trace);
    const parts = (index: number) =>
      packetsOfTransaction(trace, index).map((packet) => rows[packet].summary.replace(/ADDR.*1, (?=Seq)/, ''));
    expect(parts(0)).toEqual(['ACK SeqN 0, NumP 2', 'DP SeqN 0, 1024 bytes', 'ACK SeqN 1, NumP 1']);
    expect(parts(1)).toEqual(['DP SeqN 1, 6 bytes', 'ACK SeqN 2, NumP 0']);
    expect(transfers).toMatchObject([{ status: 'Completed', payload: pattern(1030) }]);
  });

  it('follows the sequence number through its wrap', async () => {
    const { transfers } = await decode((port) => port.transfer(DRIVE_OUT, pattern(35_000)));
    expect(transfers).toMatchObject([{ status: 'Completed', payload: pattern(35_000) }]);
  });

  it('takes one ACK for several packets, across the end of a transfer', async () => {
    const { transfers } = await decode((port) => {
      [1024, 3, 5].forEach((length, SeqN) => port.link.packet('tx', { ...OUT_DATA, SeqN }, pattern(length)));
      port.transactionPacket('rx', DRIVE_OUT, TpSubtype.Ack, { SeqN: 3 });
    });
    expect(transfers.map(({ payload }) => payload.length)).toEqual([1027, 5]);
  });

  it.each([
    [DRIVE_IN, ['In 0 Nak', 'None 0 None', 'In 9 Ack']],
    [DRIVE_OUT, ['Out 9 Nak', 'None 0 None', 'Out 9 Ack']],
  ])('keeps NRDY and ERDY within the transfer (%#)', async (endpoint, expected) => {
    const { outcomes, transactions, transfers } = await decode((port) =>
      port.transfer(endpoint, pattern(9), { naks: 1 }),
    );
    expect(outcomes).toEqual(expected);
    expect(transactions.map(({ transfer }) => transfer)).toEqual([0, 0, 0]);
    expect(transfers).toMatchObject([{ status: 'Completed', payload: pattern(9) }]);
  });

  it('counts a burst once when a bad CRC makes the receiver ask for it again', async () => {
    const { outcomes, transactions, transfers } = await decode((port) => {
      port.link.inject('payloadCrc');
      port.transfer(DRIVE_IN, pattern(1030));
    });
    expect(outcomes).toEqual(['In 0 None', 'In 6 None', 'In 1024 Ack', 'In 6 Ack']);
    expect(transactions.map(({ error }) => error)).toEqual([TransactionError.Crc16, 0, 0, 0]);
    expect(transfers).toMatchObject([{ status: 'Completed', flags: TransferFlag.HasError, payload: pattern(1030) }]);
  });

  it.each([
    ['LRTY, where the recording has the damage', 1, (port) => port.link.command('tx', 'LRTY')],
    ['LRTY, where only the receiver saw it', 0, (port) => port.link.command('tx', 'LRTY')],
    ['recovery', 0, (port) => port.link.wire.orderedSets(trainingSet(TS1_IDENTIFIER), 2)],
  ])('counts headers once when they are sent again after %s', async (_, flip, restart) => {
    const { outcomes, transfers } = await decode((port) => {
      for (const D1 of [0, 1]) {
        if (D1) restart(port);
        sendBare(port, { Hseq: 2, SeqN: 0, D1 }, pattern(1024), D1 ? 0 : flip);
        sendBare(port, { Hseq: 3, SeqN: 1, D1 }, pattern(7));
      }
      port.transactionPacket('rx', DRIVE_OUT, TpSubtype.Ack, { SeqN: 2 });
    });
    expect(outcomes).toEqual(['Out 1024 Ack', 'Out 7 Ack']);
    expect(transfers).toMatchObject([{ status: 'Completed' }]);
  });

  it('drops data that repeats an acknowledged number, and flags data that got no answer', async () => {
    const { transactions, transfers } = await decode((port) => {
      port.transfer(DRIVE_OUT, pattern(1024));
      port.resetToggles();
      port.transfer(DRIVE_OUT, pattern(1024));
      port.link.packet('tx', { ...OUT_DATA, SeqN: 1 }, pattern(1));
      port.transfer(DRIVE_OUT, pattern(1));
    });
    expect(transactions[1].flags & TransactionFlag.Retry).toBeTruthy();
    expect(transactions[2].error).toBe(TransactionError.Turnaround);
    expect(transfers.map(({ payload }) => payload.length)).toEqual([1025]);
  });

  it.each([
    ['its descriptor', [ISO_IN], TransactionFlag.Complete],
    ['no descriptor', undefined, TransactionFlag.Ambiguous],
  ])('takes isochronous data without ACKs, with %s', async (_, endpoints, flag) => {
    const { transactions, transfers } = await decode(
      (port) => [5, 6].map((length) => port.transfer(ISO_IN, pattern(length))),
      endpoints,
    );
    expect(transactions.map(({ flags }) => flags & flag)).toEqual([flag, flag]);
    expect(transfers.map(({ payload }) => payload)).toEqual([pattern(5), pattern(6)]);
  });

  it('pairs PING with its response, and treats a deferred header as a refusal', async () => {
    const { outcomes } = await decode((port) => {
      port.transactionPacket('tx', ISO_IN, TpSubtype.Ping);
      port.transactionPacket('rx', ISO_IN, TpSubtype.PingResponse);
      port.transactionPacket('tx', DRIVE_IN, TpSubtype.Ack, { NumP: 1 });
      port.transactionPacket('rx', DRIVE_IN, TpSubtype.Ack, { NumP: 1, D2: 1 });
    });
    expect(outcomes).toEqual(['Ping 0 Ack', 'In 0 Nak']);
  });

  it('cancels what is open at a hot reset, and begins a new device', async () => {
    const { trace, transfers } = await decode(
      (port) => {
        port.transfer(DRIVE_IN, pattern(1024));
        port.link.wire.orderedSets(trainingSet(TS2_IDENTIFIER, 1), 16);
        enumerateDrive(port, 2);
      },
      [{ ...DRIVE_IN, interval: 0 }],
    );
    expect(transfers).toMatchObject([{ status: 'Cancelled' }]);
    expect(trace.devices.map(({ address }) => address)).toEqual([1, 2]);
  });
});
