import type { MemberReader } from '../../csl/embedding.ts';
import { firstPacketOf } from '../../trace/hierarchy.ts';
import { lacksBytes } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import * as field from '../../trace/usb2-fields.ts';
import { type BusCondition, NONE, PacketKind } from '../../trace/vocabulary.ts';
import { implement } from '../builtins/implementation.ts';
import { USB2_PACKETS } from '../catalogue/usb2-packets.ts';
import { SCRIPT_BUS_CONDITIONS, scriptCrc16, scriptCrc5, scriptPid } from '../events/script-view.ts';
import { integerDuration } from './integer-duration.ts';

type FieldReader = (fields: number) => number;

export const usb2PacketMembers = implement(USB2_PACKETS, (context) => {
  const { trace, event } = context;
  const hasPid = (): boolean => event.kind > PacketKind.BusCondition && event.kind <= PacketKind.Other;
  const isWhole = (kind: PacketKind): boolean =>
    event.kind === kind && event.packets.length[event.row] >= field.TOKEN_BYTES;

  const ofPacket =
    (kind: PacketKind, read: FieldReader): MemberReader =>
    () =>
      isWhole(kind) ? read(event.fields) : null;

  /** Of a SPLIT packet, or of the one with which a transaction or split transaction begins. */
  const ofSplit =
    (read: FieldReader): MemberReader =>
    () => {
      if (event.level === NONE || (event.kind !== PacketKind.Split && !event.isExchange)) return null;
      const packet = firstPacketOf(trace, event.level, event.index);
      const { kind, length, fields } = trace.packets.chunkOf(packet);
      const row = packet & ROW_MASK;
      return kind[row] === PacketKind.Split && length[row] >= field.SPLIT_BYTES ? read(fields[row]) : null;
    };

  const splitCrc = ofSplit((fields) => scriptCrc5(field.splitCrc5(fields)));
  const conditionDuration = (): number | null =>
    event.kind === PacketKind.BusCondition ? integerDuration(context, event.packets.duration[event.row]) : null;

  return {
    members: {
      Pid: () => (hasPid() ? scriptPid(event.packets.pid[event.row]) : null),
      SubPidPacket: () => (hasPid() ? Number(event.kind === PacketKind.Lpm) : null),
      CRC5() {
        if (event.kind === PacketKind.Split) return splitCrc();
        // A link command word has its CRC where a token has, and scripts see it unreversed.
        if (event.kind === PacketKind.LinkCommand) return field.tokenCrc5(event.fields);
        const hasCrc = isWhole(PacketKind.Token) || isWhole(PacketKind.Sof) || isWhole(PacketKind.Lpm);
        return hasCrc ? scriptCrc5(field.tokenCrc5(event.fields)) : null;
      },
      CRC16() {
        if (!isWhole(PacketKind.Data)) return null;
        if (!lacksBytes(trace, event.index)) return scriptCrc16(field.dataCrc16(event.fields));
        context.warn('missing-bytes', `The capture lacks the bytes of packet ${event.index}, so in.CRC16 is null.`);
        return null;
      },
      FrmNum: ofPacket(PacketKind.Sof, field.sofFrame),
      MicroFrmNum: ofPacket(PacketKind.Sof, field.sofMicroframe),
      HubAddr: ofSplit(field.splitHub),
      Port: ofSplit(field.splitPort),
      SC: ofSplit(field.splitIsComplete),
      S: ofSplit(field.splitS),
      E: ofSplit(field.splitE),
      ET: ofSplit(field.splitEndpointType),
      BESL: ofPacket(PacketKind.Lpm, field.lpmBesl),
      HIRD: ofPacket(PacketKind.Lpm, field.lpmBesl),
      bLinkState: ofPacket(PacketKind.Lpm, field.lpmLinkState),
      bRemoteWake: ofPacket(PacketKind.Lpm, field.lpmRemoteWake),
      Reserved: ofPacket(PacketKind.Lpm, field.lpmReserved),
      BusCondition: () =>
        event.kind === PacketKind.BusCondition ? SCRIPT_BUS_CONDITIONS[event.fields as BusCondition] : null,
      BusCondDuration: conditionDuration,
      BusConditionDuration: conditionDuration,
    },
  };
});
