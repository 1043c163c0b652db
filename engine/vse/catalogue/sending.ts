import { ANY } from './codes.ts';
import type { Family } from './family.ts';

export const SENDING = {
  title: 'Choosing events',
  introduction:
    'With no call, a script gets every packet whose CRC is good. An argument that is left out matches anything, ' +
    'unless noted. See [how the filters combine](scripting.md#choosing-events).',
  functions: {
    SendLevel: { takes: ['level'], doc: 'Turns a level on.' },
    SendLevelOnly: { takes: ['level'], doc: 'Turns a level on and the others off.' },
    DontSendLevel: { takes: ['level'], doc: 'Turns a level off.' },
    SendChannel: { takes: ['channel'], doc: 'Turns a channel on.' },
    SendChannelOnly: { takes: ['channel'], doc: 'Turns a channel on and the others off.' },
    DontSendChannel: { takes: ['channel'], doc: 'Turns a channel off.' },
    SendAllChannels: { takes: [], doc: 'Turns every channel on.' },
    SendTraceEvent: { takes: ['event'], doc: 'Turns a kind of event on, and drops its fine filter.' },
    SendTraceEventOnly: { takes: ['event'], doc: 'Turns a kind of event on and the others off.' },
    DontSendTraceEvent: { takes: ['event'], doc: 'Turns a kind of event off.' },
    SendAllTraceEvents: { takes: [], doc: 'Turns on every kind of event of the chosen levels.' },
    SendDirection: { takes: ['direction?'], doc: 'Sends only events that go `_IN`, or `_OUT`, or `_ANY` way.' },
    SendUsb2BusConditions: { takes: ['condition?'], doc: 'Sends bus conditions of one kind.' },
    SendUsb2TokenPackets: { takes: ['pid?', 'address?', 'endpoint?'], doc: 'Sends the tokens that match.' },
    SendUsb2DataPackets: { takes: ['pid?'], doc: 'Sends the data packets that have this PID.' },
    SendUsb2HskPackets: { takes: ['pid?'], doc: 'Sends the handshakes that have this PID.' },
    SendTransaction: {
      takes: ['tra_type?', 'xfer_type?', 'address?', 'endpoint?', 'completion_flag?', 'only_with_errors?'],
      doc: 'Sends the transactions and split transactions that match. `completion_flag` is the PID of the handshake.',
    },
    SendTransfer: {
      takes: ['xfer_type?', 'address?', 'endpoint?', 'completed?', 'only_with_errors?'],
      doc: 'Sends the transfers that match. `completed` is 1 (the default) for finished ones, 0 for the rest, or `_ANY`.',
    },
    SendPktsWithBadCRC: {
      takes: ['flag?'],
      doc: 'Also sends packets whose CRC is wrong; with 0, withholds them again.',
    },
  },
  constants: {
    _ANY: { value: ANY, doc: 'Matches any value in a sending function.' },
  },
} satisfies Family;
