import { TransferStatus } from '../../trace/vocabulary.ts';
import type { Family } from './family.ts';

export enum Trait {
  HostSide = 1,
  NoHandshakes,
  NoNaks,
  LostTraffic,
  SqueezedTimes,
  StretchedTimes,
  DriverCalls,
  Naks,
}

const ONLY_BUSPROOF = 'Only Busproof has these.';

export const RECORDING = {
  title: 'What the recording can show',
  introduction: `${ONLY_BUSPROOF} The [standard checks](checks.md) use them to tell a fault on the bus from a flaw in its recording.`,
  functions: {
    TraceHas: { takes: ['trait'], doc: '1 if the trace has this `_TRACE_` trait, else 0.' },
    GetTimeResolution: { takes: [], doc: 'The step of the timestamps in nanoseconds, as stated or as they show it.' },
    GetEventTime: { takes: ['level', 'index'], doc: 'The time at which any event starts.' },
    GetTimeSince: {
      takes: ['level', 'index', 'unit?'],
      doc: 'From the start of that event to the start of this one, as an integer that stops at 2,147,483,647. `unit` is in nanoseconds, such as `MICRO_SECS`; the default is 1.',
    },
    GetDuration: { takes: ['unit?'], doc: '`in.Duration` as such an integer.' },
    GetPayloadBytes: {
      takes: ['limit?'],
      doc: 'The data of the event as far as the capture holds it, without setup bytes or a warning; at most `limit` bytes.',
    },
  },
  members: {
    Bus: 'The number of the bus, for captures of several.',
    ProvenSpeed:
      'The speed of a packet, or above that level of the device; 0 if it is unknown or was only guessed from timing.',
    BusFrame: 'The number of the frame in which the event starts, if the SOFs before and after it agree on that.',
    IsReset: 'On a bus condition: 1 if the sniffer took this `_SE0` for a reset.',
    GapsBefore: 'How often, up to the start of the event, the sniffer says that it folded or lost traffic.',
    FollowsLoss: 'On a packet: 1 if the sniffer says that it lost traffic, or had a fault, just before.',
    Damaged: 'On a packet: 1 if its own PID, length or CRC is wrong.',
    DoubtsBefore:
      'How often, before the event, data may have moved that the transfers lack: lost traffic, a stray packet, a wrong toggle, or a transaction that went through although a part of it is damaged or missing.',
    DoubtsWithin: 'How many such places lie between the first and the last packet of the event.',
    IsRetry: '1 if a transaction repeats data that its receiver had already taken.',
    Accepted: '1 if the data of a transaction counts towards its transfer.',
    XferIndex: 'The index of the transfer that a transaction belongs to, if any.',
    XferStatus: 'How a transfer ended: one of the `_XFER_` constants.',
    DataBytes: 'The bytes that the event moved: `in.PayloadLength` without setup bytes.',
    HasRequest: '1 if the capture holds the setup bytes of a transfer, or of the transfer of a transaction; else 0.',
    DataMissing: '1 if the capture lacks some of the data of a transfer.',
    StartMissing: '1 if a transfer began before the capture did.',
    Injected: '1 if the capture driver made a transfer up, to describe a device that was already attached.',
  },
  constants: {
    _TRACE_HOST_SIDE: { value: Trait.HostSide, doc: 'Trait: transfers as an operating system saw them.' },
    _TRACE_NO_HANDSHAKES: { value: Trait.NoHandshakes, doc: 'Trait: the sniffer left out every handshake.' },
    _TRACE_NO_NAKS: { value: Trait.NoNaks, doc: 'Trait: the sniffer left out NAKs.' },
    _TRACE_NAKS: { value: Trait.Naks, doc: 'Trait: a NAK was recorded, so the sniffer does not filter them out.' },
    _TRACE_LOST_TRAFFIC: { value: Trait.LostTraffic, doc: 'Trait: traffic was lost, or the file is damaged.' },
    _TRACE_SQUEEZED_TIMES: {
      value: Trait.SqueezedTimes,
      doc: 'Trait: packets are stamped closer together than the bus allows.',
    },
    _TRACE_STRETCHED_TIMES: {
      value: Trait.StretchedTimes,
      doc: 'Trait: answers are stamped later than the bus allows, or the timestamps merely count the packets.',
    },
    _TRACE_DRIVER_CALLS: {
      value: Trait.DriverCalls,
      doc: "Trait: recorded on Windows or macOS, where clearing a halt may not show, and the time of SET_CONFIGURATION or SET_INTERFACE may include the driver's work.",
    },
    _XFER_UNFINISHED: { value: TransferStatus.Unfinished, doc: 'Status: still open when the recording ended.' },
    _XFER_COMPLETED: { value: TransferStatus.Completed, doc: 'Status: it succeeded.' },
    _XFER_STALLED: { value: TransferStatus.Stalled, doc: 'Status: it ended in STALL.' },
    _XFER_CANCELLED: { value: TransferStatus.Cancelled, doc: 'Status: given up, or overtaken by a SETUP or a reset.' },
    _XFER_FAILED: { value: TransferStatus.Failed, doc: 'Status: the host reported an error.' },
  },
} satisfies Family;

export const ENDPOINTS = {
  title: 'Devices and endpoints',
  introduction: `${ONLY_BUSPROOF} They apply above the packet level, and are null where the trace lacks the descriptor.`,
  functions: {
    GetStoredDescriptor: {
      takes: ['type', 'index?'],
      doc: "The longest read, anywhere in the trace, of a descriptor of the event's device, as raw bytes.",
    },
    GetStoredString: {
      takes: ['index'],
      doc: 'The text of that string descriptor, up to its first NUL and with `?` for each control character.',
    },
    GetHidReportSize: {
      takes: ['report_type', 'report_id'],
      doc: "The bytes, ID included, that the report descriptor of the transfer's interface gives a report: type 1 is input, 2 output, 3 feature. 0 if it defines no such report; null in the boot protocol. The ID is ignored where none are used.",
    },
  },
  members: {
    DeviceIndex: 'A small number for the device. It stays through SET_ADDRESS, and is never used for another.',
    PipeIndex: 'A small number for the endpoint under one address, configuration and alternate setting.',
    MaxPacketSize: 'The largest packet that the endpoint declares.',
    EndpointInterval: 'The bInterval of the endpoint.',
    Undeclared: '1 if the whole active configuration is known and has no such endpoint, else 0.',
    InterfaceNumber: 'The interface that owns the endpoint, or that the request of a control transfer addresses.',
    InterfaceClass: 'The class code of that interface.',
    InterfaceProtocol: 'The protocol code of that interface.',
  },
} satisfies Family;
