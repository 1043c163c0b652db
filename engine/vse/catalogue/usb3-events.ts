import { LfpsType } from '../../trace/usb3-fields.ts';
import { PacketKind } from '../../trace/vocabulary.ts';
import { EventCode, packetEvent } from './codes.ts';
import type { Family } from './family.ts';

export const USB3_EVENTS = {
  title: 'Kinds of USB 3 event',
  constants: {
    _USB3_PACKET: { value: EventCode.Usb3Packets, doc: 'For filters: every USB 3 event of the packet level.' },
    _USB3_TSEQ: { value: packetEvent(PacketKind.Tseq), doc: 'Event: a run of TSEQ ordered sets.' },
    _USB3_TS1: { value: packetEvent(PacketKind.Ts1), doc: 'Event: a run of TS1 ordered sets.' },
    _USB3_TS2: { value: packetEvent(PacketKind.Ts2), doc: 'Event: a run of TS2 ordered sets.' },
    _USB3_LFPS: { value: packetEvent(PacketKind.Lfps), doc: 'Event: a burst of low-frequency periodic signalling.' },
    _USB3_IPS: { value: packetEvent(PacketKind.InterPacketSymbols), doc: 'Event: symbols that belong to no packet.' },
    _USB3_LINK_CMD: { value: packetEvent(PacketKind.LinkCommand), doc: 'Event: a link command.' },
    _USB3_SKP_SEQ: { value: packetEvent(PacketKind.Skip), doc: 'Event: a run of SKP symbols.' },
    _USB3_SYMBOL_IDLE: { value: packetEvent(PacketKind.LogicalIdle), doc: 'Event: logical idle.' },
    _USB3_E_IDLE: { value: packetEvent(PacketKind.ElectricalIdle), doc: 'Event: electrical idle.' },
    _USB3_ITP_PKT: { value: packetEvent(PacketKind.IsochronousTimestamp), doc: 'Event: an isochronous timestamp.' },
    _USB3_LMP_PKT: { value: packetEvent(PacketKind.LinkManagement), doc: 'Event: a link management packet.' },
    _USB3_TP_PKT: { value: packetEvent(PacketKind.TransactionPacket), doc: 'Event: a transaction packet.' },
    _USB3_DP_PKT: { value: packetEvent(PacketKind.DataPacket), doc: 'Event: a data packet, header and payload.' },
    _USB3_DPH_PKT: { value: EventCode.Usb3DataHeader, doc: 'A data header alone. Never sent: see `_USB3_DP_PKT`.' },
    _USB3_DPP_PKT: { value: EventCode.Usb3DataPayload, doc: 'A data payload alone. Never sent: see `_USB3_DP_PKT`.' },
    _USB3_OTHER_PKT: { value: packetEvent(PacketKind.Usb3Other), doc: 'Event: a header of an unknown type.' },
    _LFPS_ILLEGAL: { value: LfpsType.Illegal, doc: 'LFPS: a burst whose timing fits no signal.' },
    _LFPS_RESET: { value: LfpsType.Reset, doc: 'LFPS: a warm reset.' },
    _LFPS_PING: { value: LfpsType.Ping, doc: 'LFPS: a ping.' },
    _LFPS_POLLING: { value: LfpsType.Polling, doc: 'LFPS: polling.' },
    _LFPS_EXIT_U1: { value: LfpsType.ExitU1, doc: 'LFPS: an exit from U1.' },
    _LFPS_EXIT_U2_LB: { value: LfpsType.ExitU2OrLoopback, doc: 'LFPS: an exit from U2 or from loopback.' },
    _LFPS_WAKE_U3: { value: LfpsType.WakeU3, doc: 'LFPS: a wake-up from U3.' },
  },
} satisfies Family;
