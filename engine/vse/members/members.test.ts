import { describe, expect, test } from 'vitest';
import {
  dataPacket,
  handshakePacket,
  lpmPacket,
  sofPacket,
  tokenPacket,
  withBadPid,
} from '../../synth/usb2/packets.ts';
import { Port } from '../../synth/usb2/port.ts';
import { Wire } from '../../synth/usb2/wire.ts';
import { capturePath, capturesIn, hasCaptures } from '../../testing/captures.ts';
import { hasTshark, tsharkFields } from '../../testing/programs.ts';
import { openBytes, openCapture } from '../../testing/traces.ts';
import { setRare } from '../../trace/table.ts';
import { BusCondition, PacketNote, Pid, Speed } from '../../trace/vocabulary.ts';
import { collect, evaluate, run } from '../testing/run.ts';
import { acksAt, hostTrace, mixedTrace, splitTrace, wireTrace } from '../testing/traces.ts';

const bytes = (...values: number[]) => Uint8Array.from(values);

describe('members that events share', () => {
  test('levels, channels, speeds and directions have the documented numbers', async () => {
    const list = '[_PKT, _TRA, _SPL_TRA, _XFER, _USB2, _USB3_RX, _USB3_TX, _FS, _LS, _HS, _SS, _IN, _OUT]';
    expect(evaluate(await acksAt(0), list).value).toEqual([0, 1, 2, 3, 1, 2, 3, 1, 2, 3, 4, 2, 3]);
  });

  test('a packet has its place, time and route', async () => {
    const members = '[in.Level, in.Index, in.Time, in.Time2, in.Duration, in.Channel, in.Speed, in.Notification]';
    const [resume, setup] = collect(await mixedTrace(), '', members);
    expect(resume).toEqual([0, 0, [0, 0], [0, 0, 0], [0, 20_000], 1, 3, 0]);
    expect(setup).toEqual([0, 1, [0, 20_000], [0, 20_000, 0], [0, 133], 1, 3, 0]);
  });

  test('a packet has the direction of its sender, and a transaction that of its data', async () => {
    const trace = await mixedTrace();
    const direction = 'select { in.Direction == _IN : "I"; in.Direction == _OUT : "O"; in.Direction == _BOTH : "-"; }';
    expect(collect(trace, '', direction).join('')).toMatch(/^-OOIOIOOOI/);
    expect(collect(trace, 'SendLevel(_TRA);', direction).join('')).toBe('OIOIIIOIO');
    expect(collect(trace, 'SendLevel(_XFER);', direction).join('')).toBe('IIIO');
  });

  test('time stays exact after 50 days', async () => {
    expect(collect(await acksAt(0, 4_320_000e9 + 7), '', 'in.Time')[1]).toEqual([4_320_000, 7]);
  });

  test('changing a copy of a member leaves the member alone', async () => {
    const each = 't = in.Time; t[0] = 9; p = in.Payload; p[0] = 9; NotifyClient(0, [in.Time[0], in.Payload[0]]);';
    const { notifications } = run(await mixedTrace(), { start: 'SendUsb2DataPackets();', each });
    expect(notifications[0].params).toEqual([0, 0xa1]);
  });

  test('there is no event in OnStartScript, and OnFinishScript still sees the last', async () => {
    const trace = await acksAt(0, 500);
    const members = '[in.Level, in.Index, in.Time, in.Pid, in.Addr, in.Payload, in.TraceEvent, in.Errors, in.wValue]';
    expect(evaluate(trace, members).value).toEqual(Array(9).fill(null));
    expect(run(trace, { finish: 'ReportText(in.Index);' }).output).toEqual(['1']);
  });

  test('missing payload bytes are reported, and the length stays true', async () => {
    const each = 'NotifyClient(0, [in.PayloadLength, in.Payload]); ScriptPassed();';
    const { notifications, problems } = run(await hostTrace(), { start: 'SendLevel(_XFER);', each });
    expect(notifications[0].params).toEqual([10, bytes(0, 1, 2, 3)]);
    expect(problems).toEqual([expect.stringContaining('only 4 of the 10 bytes of transfer 0')]);
  });

  test('missing setup bytes are reported', async () => {
    const drops = (packet: Uint8Array) => packet[0] === Pid.Sof;
    const wire = new Wire({ speed: Speed.Full, drops });
    new Port(wire).control({ bmRequestType: 0, bRequest: 5, wValue: 1, wIndex: 0, wLength: 0 });
    const trace = await openBytes(wire.finish());
    setRare(trace.packets.chunkOf(1), 'notes', 1, PacketNote.BytesMissing);
    trace.transfers.chunkOf(0).flags[0] = 0;
    const problems = (level: string, each: string) => run(trace, { start: `SendLevel(${level});`, each }).problems;
    expect(problems('_TRA', 'x = in.bRequest;')).toEqual([expect.stringContaining('setup bytes of transaction 0')]);
    expect(problems('_XFER', 'x = in.wValue; x = in.Payload;')).toEqual([
      expect.stringContaining('transfer 0, so its request reads as null'),
      expect.stringContaining('transfer 0, so in.Payload starts with its data'),
    ]);
  });

  test('a bus condition has the speed of its bus', async () => {
    const trace = await wireTrace((wire) => {
      for (let turn = 0; turn < 2; turn++) wire.condition(BusCondition.KeepAlive, 1333);
      wire.send(handshakePacket(Pid.Ack));
      wire.condition(BusCondition.Suspend, 1000);
    }, Speed.Low);
    expect(collect(trace, 'SendUsb2BusConditions();', 'in.Speed')).toEqual([2, 2, 2]);
  });
});

describe('USB 2 packets', () => {
  // The CRCs are the worked examples of the USB-IF paper on cyclic redundancy checks.
  test('PIDs and CRCs are bit-reversed', async () => {
    const trace = await wireTrace((wire) => {
      wire.send(tokenPacket(Pid.Setup, 0, 0), tokenPacket(Pid.Setup, 0x15, 0xe), sofPacket(0x710));
      wire.send(dataPacket(Pid.Data0, [0, 1, 2, 3]));
    });
    expect(collect(trace, '', '[in.Pid, in.CRC5, in.CRC16, in.Addr, in.Endp, in.FrmNum]')).toEqual([
      [0xb4, 0x08, null, 0, 0, null],
      [0xb4, 0b10111, null, 0x15, 0xe, null],
      [0xa5, 0b10100, null, null, null, 0x710],
      [0xc3, null, 0b1111011101011110, null, null, null],
    ]);
    expect(collect(trace, '', '[in.RawPacket, in.RawPacketLength, in.Payload, in.PayloadLength]')[3]).toEqual([
      bytes(0xc3, 0, 1, 2, 3, 0xef, 0x7a),
      7,
      bytes(0, 1, 2, 3),
      4,
    ]);
  });

  test('each packet has its kind', async () => {
    const trace = await wireTrace((wire) => {
      wire.condition(BusCondition.Suspend, 10);
      wire.send(sofPacket(1), tokenPacket(Pid.Ext, 1, 0), lpmPacket(1, 5, true), handshakePacket(Pid.Ack));
      wire.send(handshakePacket(Pid.PreOrErr), tokenPacket(Pid.In, 1, 0), dataPacket(Pid.Data0, []));
      wire.send(withBadPid(handshakePacket(Pid.Ack)));
    }, Speed.Full);
    const kinds = `[_USB2_BUS_CONDITION, _USB2_SOF, _USB2_TOKEN, _USB2_LPM, _USB2_HSK,
      _USB2_PRE, _USB2_TOKEN, _USB2_DATA, _USB2_OTHER]`;
    expect(collect(trace, '', 'in.TraceEvent')).toEqual(evaluate(trace, kinds).value);
    const lpm =
      '[in.SubPidPacket, in.Pid == SUB_PID_LPM, in.BESL, in.HIRD, in.bLinkState, in.bRemoteWake, in.Reserved]';
    expect(collect(trace, '', lpm).slice(2, 4)).toEqual([
      [0, 0, null, null, null, null, null],
      [1, 1, 5, 5, 1, 1, 0],
    ]);
    expect(collect(trace, 'SendTraceEvent(_USB2_OTHER);', 'in.Errors == USB_PID_ERROR')).toEqual([1]);
  });

  test('microframes count from a change of frame', async () => {
    const trace = await wireTrace((wire) => {
      for (const frame of [6, 7, 7, 7]) {
        wire.send(sofPacket(frame));
        wire.now = Math.ceil(wire.now / 125_000) * 125_000;
      }
    });
    expect(collect(trace, '', 'in.MicroFrmNum').slice(1)).toEqual([0, 1, 2]);
  });

  test('a token that is cut short has no address', async () => {
    const trace = await wireTrace((wire) => wire.send(bytes(Pid.In, 5)));
    expect(collect(trace, 'SendPktsWithBadCRC();', '[in.Addr, in.CRC5, in.Errors & USB_PACKETLEN_ERROR]')).toEqual([
      [null, null, 0x10],
    ]);
  });

  test.each([
    [BusCondition.ChirpK, '_CHIRP_K', 0],
    [BusCondition.ChirpJ, '_CHIRP_J', 1],
    [BusCondition.LineK, '_FS_K_ON_HS', 2],
    [BusCondition.LineJ, '_FS_J_ON_HS', 3],
    [BusCondition.Suspend, '_SUSPEND', 4],
    [BusCondition.Resume, '_RESUME', 5],
    [BusCondition.Se1, '_SE1', 6],
    [BusCondition.Reset, '_SE0', 7],
    [BusCondition.VbusOn, '_VBUS_VOLTAGE_CHANGE', 44],
  ])('bus condition %i is %s', async (condition, name, value) => {
    const trace = await wireTrace((wire) => wire.condition(condition, 1234));
    const members = `[in.BusCondition, ${name}, in.BusCondDuration, in.BusConditionDuration, in.Pid]`;
    expect(collect(trace, `SendUsb2BusConditions(${name});`, members)).toEqual([[value, value, 1234, 1234, null]]);
  });

  test('a long suspend does not wrap round to a short one', async () => {
    const trace = await wireTrace((wire) => wire.condition(BusCondition.Suspend, 5e9));
    const { notifications, problems } = run(trace, { each: 'NotifyClient(0, [in.BusCondDuration, in.Duration]);' });
    expect(notifications[0].params).toEqual([2 ** 31 - 1, [5, 0]]);
    expect(problems).toEqual([expect.stringContaining('does not fit')]);
  });

  test('a SPLIT packet and its transaction name the hub', async () => {
    const trace = await splitTrace();
    const members = '[in.HubAddr, in.Port, in.SC, in.S, in.E, in.ET == SET_CTRL]';
    const expected = [0, 1].map((isComplete) => [9, 2, isComplete, 1, 0, 1]);
    expect(collect(trace, 'SendTraceEvent(_USB2_SPLIT);', members).slice(0, 2)).toEqual(expected);
    expect(collect(trace, 'SendLevel(_TRA);', members).slice(0, 2)).toEqual(expected);
    expect(collect(await mixedTrace(), 'SendLevel(_TRA);', '[in.Split, in.HubAddr]')[0]).toEqual([0, null]);
  });
});

describe('transactions and transfers', () => {
  const request = '[in.CtrlDirection, in.ReqType, in.ReqRecipient, in.bRequest, in.wValue, in.wIndex, in.wLength]';

  test('transactions', async () => {
    const trace = await mixedTrace();
    const of = (members: string) => collect(trace, 'SendLevel(_TRA);', members);
    const members = `[in.TraToken, in.DataPid, in.TraCompletionFlg, in.Addr, in.Endp, in.Errors, in.Complete,
      in.FirstInXfer, in.LastInXfer, in.PayloadLength]`;
    expect(of(members).slice(0, 3)).toEqual([
      [0xb4, 0xc3, 0x4b, 5, 0, 0, 1, 1, 0, 8],
      [0x96, 0xd2, 0x4b, 5, 0, 0, 1, 0, 0, 2],
      [0x87, 0xd2, 0x4b, 5, 0, 0, 1, 0, 1, 0],
    ]);
    expect(of('[in.DataPid, in.TraCompletionFlg, in.Errors, in.Payload]').slice(3, 6)).toEqual([
      [0, 0x5a, 0, bytes()],
      [0xc3, 0, 3, bytes()],
      [0xc3, 0x4b, 0, bytes(1, 2, 3)],
    ]);
    expect(of('in.TraceEvent').slice(0, 3)).toEqual(evaluate(trace, '[_T_SETUP, _T_IN, _T_OUT]').value);
    expect(of('in.XferType == _X_CONTROL')).toEqual([1, 1, 1, 0, 0, 0, 1, 1, 1]);
    expect(of(request).slice(0, 2)).toEqual([
      [1, 1, 1, 3, 0x102, 0x304, 2],
      [1, null, null, null, null, null, null],
    ]);
  });

  test('PING is another kind of transaction', async () => {
    const trace = await wireTrace((wire) => wire.send(tokenPacket(Pid.Ping, 1, 2), handshakePacket(Pid.Ack)));
    expect(collect(trace, 'SendLevel(_TRA);', '[in.TraceEvent == _T_OTHER, in.TraToken]')).toEqual([[1, 0x2d]]);
  });

  test('split transactions', async () => {
    const members =
      '[in.TraToken, in.Split, in.Port, in.Addr, in.TraStalled, in.TraHalted, in.PayloadLength, in.wLength]';
    expect(collect(await splitTrace(), 'SendLevel(_SPL_TRA);', members)).toEqual([
      [0xb4, 1, 2, 4, 0, 0, 8, 2],
      [0x96, 1, 2, 4, 0, 0, 2, null],
      [0x87, 1, 2, 4, 0, 0, 0, null],
      [0xb4, 1, 2, 4, 0, 0, 8, 2],
      [0x96, 1, 2, 4, 1, 1, 0, null],
    ]);
  });

  test('transfers', async () => {
    const trace = await mixedTrace();
    const of = (members: string) => collect(trace, 'SendLevel(_XFER);', members);
    expect(of('[in.Addr, in.Endp, in.Completed, in.Halted, in.Error, in.Errors, in.PayloadLength]')).toEqual([
      [5, 0, 1, 0, 0, 0, 10],
      [5, 1, 1, 0, 1, 1, 3],
      [6, 0, 1, 1, 0, 0, 8],
      [7, 0, 0, 0, 0, 0, 8],
    ]);
    expect(of('in.Payload')[0]).toEqual(bytes(0xa1, 3, 2, 1, 4, 3, 2, 0, 0xaa, 0xbb));
    expect(of(request)[3]).toEqual([0, 2, 2, 3, 0x102, 0x304, 0]);
  });

  test('a transfer has the kind of its endpoint', async () => {
    const trace = await hostTrace();
    const kinds = evaluate(trace, '[_X_BULK, _X_INTERRUPT, _X_ISO, _X_BULK]').value;
    expect(collect(trace, 'SendLevel(_XFER);', 'in.XferType')).toEqual(kinds);
    expect(collect(trace, 'SendLevel(_XFER);', 'in.TraceEvent')).toEqual(kinds);
    expect(collect(trace, 'SendLevel(_XFER); SendTransfer(_X_OTHER);', 'in.Index')).toEqual([]);
  });
});

test.skipIf(!hasCaptures || !hasTshark).each(capturesIn('usb2-wire', /^(emf2022-badge|split-enum|bad-crcs)\.pcap$/))(
  'a script sees in %s what tshark does',
  async (name) => {
    const fields = [
      'usbll.pid',
      'usbll.device_addr',
      'usbll.endp',
      'usbll.frame_num',
      'usbll.crc16',
      'usbll.split_port',
    ];
    const reversed = (value: number, bits: number) =>
      parseInt([...value.toString(2).padStart(bits, '0')].reverse().join(''), 2);
    const expected = tsharkFields(capturePath(name), fields).map((frame) => {
      const [pid, address, endpoint, number, crc, port] = fields.map((key) => (frame[key] ? Number(frame[key]) : null));
      return [reversed(pid!, 8), address, endpoint, number, crc === null ? null : reversed(crc, 16), port];
    });
    const start = 'SendPktsWithBadCRC(); DontSendTraceEvent(_USB2_BUS_CONDITION);';
    const members = '[in.Pid, in.Addr, in.Endp, in.FrmNum, in.CRC16, in.Port]';
    expect(collect(await openCapture(name), start, members)).toEqual(expected);
  },
);
