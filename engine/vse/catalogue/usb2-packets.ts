import { PacketKind } from '../../trace/vocabulary.ts';
import { EventCode, packetEvent, ScriptBusCondition } from './codes.ts';
import type { Family } from './family.ts';

export const USB2_PACKETS = {
  title: 'USB 2 packets',
  introduction:
    'PIDs and CRCs have their first bit on the wire as the most significant, the reverse of most tools: ' +
    '`PID_SETUP` is 0xB4. A packet that is too short to hold a field gives null for it.',
  members: {
    Pid: 'All eight bits of the PID; compare it with the `PID_` constants.',
    SubPidPacket: '1 on the second packet of an extended token, whose `in.Pid` is a sub-PID; else 0.',
    CRC5: 'The CRC of a token, SOF, SPLIT or LPM packet, or of a USB 3 link command.',
    CRC16: 'The CRC of a data packet.',
    FrmNum: 'The frame number of a SOF.',
    MicroFrmNum: 'The microframe of a SOF, 0 to 7, counted from the last change of frame. 0 below high speed.',
    HubAddr: 'The address of the hub, on a SPLIT packet and on the transactions that it leads.',
    Port: 'The port of that hub.',
    SC: '0 for a start-split, 1 for a complete-split.',
    S: 'The S bit of a SPLIT: low speed, or the start of isochronous data.',
    E: 'The E bit of a SPLIT: the end of isochronous data.',
    ET: 'The endpoint type in a SPLIT: `SET_CTRL`, `SET_ISO`, `SET_BULK` or `SET_INT`.',
    BESL: 'The best effort service latency of an LPM packet.',
    HIRD: 'The older name of `in.BESL`.',
    bLinkState: 'The link state that an LPM packet asks for; 1 is L1.',
    bRemoteWake: '1 if an LPM packet allows remote wake-up.',
    Reserved: 'The two reserved bits of an LPM packet.',
    BusCondition: 'The kind of a bus condition, such as `_SUSPEND`.',
    BusCondDuration: 'The length of a bus condition in nanoseconds, at most 2,147,483,647; `in.Duration` has no bound.',
    BusConditionDuration: 'The older name of `in.BusCondDuration`.',
  },
  constants: {
    _USB2_PACKET: { value: EventCode.Usb2Packets, doc: 'For filters: every USB 2 packet and bus condition.' },
    _USB2_BUS_CONDITION: { value: packetEvent(PacketKind.BusCondition), doc: 'Event: a state of the bus lines.' },
    _USB2_SOF: { value: packetEvent(PacketKind.Sof), doc: 'Event: start of frame.' },
    _USB2_TOKEN: { value: packetEvent(PacketKind.Token), doc: 'Event: SETUP, IN, OUT, PING or EXT.' },
    _USB2_DATA: { value: packetEvent(PacketKind.Data), doc: 'Event: DATA0, DATA1, DATA2 or MDATA.' },
    _USB2_HSK: { value: packetEvent(PacketKind.Handshake), doc: 'Event: ACK, NAK, STALL, NYET or ERR.' },
    _USB2_SPLIT: { value: packetEvent(PacketKind.Split), doc: 'Event: a SPLIT packet.' },
    _USB2_PRE: { value: packetEvent(PacketKind.Pre), doc: 'Event: the preamble of a low-speed packet.' },
    _USB2_LPM: { value: packetEvent(PacketKind.Lpm), doc: 'Event: the link power management packet after an EXT.' },
    _USB2_OTHER: { value: packetEvent(PacketKind.Other), doc: 'Event: a packet whose PID is invalid.' },
    _CHIRP_K: { value: ScriptBusCondition.ChirpK, doc: 'Bus condition: a K chirp.' },
    _CHIRP_J: { value: ScriptBusCondition.ChirpJ, doc: 'Bus condition: a J chirp.' },
    _FS_K_ON_HS: { value: ScriptBusCondition.FullSpeedK, doc: 'Bus condition: a full-speed K state.' },
    _FS_J_ON_HS: { value: ScriptBusCondition.FullSpeedJ, doc: 'Bus condition: a full-speed J state.' },
    _SUSPEND: { value: ScriptBusCondition.Suspend, doc: 'Bus condition: suspend.' },
    _RESUME: { value: ScriptBusCondition.Resume, doc: 'Bus condition: resume.' },
    _SE1: { value: ScriptBusCondition.Se1, doc: 'Bus condition: both lines high.' },
    _SE0: { value: ScriptBusCondition.Se0, doc: 'Bus condition: both lines low, as in a reset or a keep-alive.' },
    _VBUS_VOLTAGE_CHANGE: { value: ScriptBusCondition.VbusChange, doc: 'Bus condition: VBUS came on or went off.' },
  },
} satisfies Family;
