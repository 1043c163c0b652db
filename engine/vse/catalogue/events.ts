import { Direction, Level, Speed } from '../../trace/vocabulary.ts';
import { BOTH_DIRECTIONS, Channel } from './codes.ts';
import type { Family } from './family.ts';

export const EVENTS = {
  title: 'Members that events share',
  introduction: 'A member that the current event does not have reads as null.',
  members: {
    Level: 'The level of the event: `_PKT`, `_TRA`, `_SPL_TRA` or `_XFER`.',
    Index: 'The number of the event within its level, from 0, as the trace view shows it.',
    Time: 'When the event starts, counted from the first event of the trace, as `[seconds, nanoseconds]`.',
    Time2: 'The same time as `[seconds, nanoseconds, picoseconds]`; the last is always 0.',
    Duration: 'How long the event lasts, as a time. On LFPS and electrical idle, integer nanoseconds.',
    Channel: 'The channel: `_USB2`, `_USB3_RX` or `_USB3_TX`.',
    Speed: 'The speed: `_LS`, `_FS`, `_HS` or `_SS`; 0 where the capture does not show it.',
    Direction: '`_IN` or `_OUT`: that of the sender for a packet, and of the data above. Else `_BOTH`.',
    TraceEvent: 'The kind of event, such as `_USB2_TOKEN`, `_T_IN` or `_X_BULK`.',
    Notification: 'Always 0, as no notification is defined.',
    Errors:
      'For a packet, a mask of [`USB_…_ERROR` bits](compatibility.md#error-bits). For a transaction, one `EC_` code. For a transfer, 1 or 0.',
    Addr: 'The device address, on tokens, USB 3 transaction and data packets, and above the packet level.',
    Endp: 'The endpoint number, without a direction bit, wherever there is an `in.Addr`.',
    Payload:
      'The data as raw bytes, on data packets and above. For a control transfer it begins with the 8 setup bytes.',
    PayloadLength: 'The size of the data in bytes, even where the capture holds fewer of them.',
    RawPacket: 'A whole packet as raw bytes in wire order: for USB 2, from the PID to the CRC.',
    RawPacketLength: 'The size of a whole packet in bytes.',
  },
  constants: {
    _PKT: { value: Level.Packet, doc: 'Level: packets, bus conditions and link events.' },
    _TRA: { value: Level.Transaction, doc: 'Level: transactions.' },
    _SPL_TRA: { value: Level.Split, doc: 'Level: split transactions, each a start-split with its complete-splits.' },
    _XFER: { value: Level.Transfer, doc: 'Level: transfers.' },
    _USB2: { value: Channel.Usb2, doc: 'Channel: low, full and high speed.' },
    _USB3_RX: { value: Channel.Usb3Rx, doc: 'Channel: SuperSpeed, towards the host.' },
    _USB3_TX: { value: Channel.Usb3Tx, doc: 'Channel: SuperSpeed, from the host.' },
    _FS: { value: Speed.Full, doc: 'Speed: full, 12 Mbit/s.' },
    _LS: { value: Speed.Low, doc: 'Speed: low, 1.5 Mbit/s.' },
    _HS: { value: Speed.High, doc: 'Speed: high, 480 Mbit/s.' },
    _SS: { value: Speed.Super, doc: 'Speed: SuperSpeed.' },
    _IN: { value: Direction.In, doc: 'Direction: device to host.' },
    _OUT: { value: Direction.Out, doc: 'Direction: host to device.' },
    _BOTH: {
      value: BOTH_DIRECTIONS,
      doc: 'The direction of an event that has none. To SendDirection it means `_ANY`.',
    },
  },
} satisfies Family;
