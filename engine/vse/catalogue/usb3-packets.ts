import type { Family } from './family.ts';

export const USB3_PACKETS = {
  title: 'USB 3 packets',
  introduction:
    'Fields that are not members are fetched by their names in the trace view, which usb3.md lists. ' +
    'USB 3 CRCs are not bit-reversed.',
  members: {
    Count: 'The repeats of a TSEQ, TS1 or TS2, or the symbols of a SKP or logical idle event.',
    LnkFunctionality: 'The link functionality byte of a TS1 or TS2.',
    Reset: 'Bit 0 of that byte: hot reset.',
    SSDisable: 'Bit 1 of that byte.',
    Loopback: 'Bit 2 of that byte: loopback.',
    ScrDisable: 'Bit 3 of that byte: scrambling off.',
    Rsvd: 'Bits 4 to 7 of that byte.',
    Type: 'The `_LFPS_` kind of a burst. It equals none of them where the recording holds too little of the burst.',
    DurationSec: 'The whole seconds of an LFPS burst or of electrical idle.',
    DurationNS: 'The nanoseconds beyond `in.DurationSec`.',
    NumOfSymbols: 'The number of symbols in a `_USB3_IPS` event.',
    LnkCmd: 'A link command, such as `LGOOD_0` or `LCRD_A`; 255 for an undefined one. It is not the code on the wire.',
    LinkCmdInfo: 'The 11 bits of a link command word. `in.CRC5` has the other five.',
    LinkCmdInfo_2: 'The same of the repeated word.',
    CRC5_2: 'The CRC of the repeated word.',
    SubType: 'The `LMP_` or `TP_` subtype of a link management or transaction packet.',
    BusICounter: 'The bus interval counter of a timestamp packet, in units of 125 µs.',
    Delta: 'The time from the start of that bus interval to the timestamp packet.',
    BusIAdjCtrl: 'The address of the device that may adjust the bus interval.',
    Dir: 'The direction bit of a transaction or data packet: `TP_OUT` or `TP_IN`.',
    StreamID: 'The stream of a transaction or data packet.',
    SeqN: 'The sequence number of a data packet, or the one that an ACK asks for next.',
    DataLength: 'The length that a data header states. `in.PayloadLength` is what was sent.',
    CRC32: 'The CRC of the payload of a data packet.',
  },
  functions: {
    GetHexPktField: {
      takes: ['fld_name'],
      doc: 'A field of the current USB 3 event: an integer, or raw bytes if wider than 32 bits. Null if it has none.',
    },
    GetDecodedPktField: {
      takes: ['fld_name'],
      doc: 'A field of the current USB 3 event as the trace view shows it. Empty if it has none.',
    },
    GetSymbol: {
      takes: ['index'],
      doc: 'A symbol of a `_USB3_IPS` event: its byte, plus 0x100 for a K symbol. A PIPE dump has no 10-bit codes.',
    },
    IsInvalidSymbol: {
      takes: ['index'],
      doc: '1 for SUB, which a PHY gives for a code that it cannot decode, and for a K symbol that USB does not use.',
    },
    GetSymbolRD: { takes: ['index'], doc: 'Null, with a warning: a PIPE dump does not show running disparity.' },
    SymbolHasRDError: { takes: ['index'], doc: 'Null, with a warning, as for `GetSymbolRD`.' },
  },
} satisfies Family;

export const USB3_SENDING = {
  title: 'Choosing USB 3 packets',
  introduction: 'Any argument may be `_ANY` or left out. Several calls add up.',
  functions: {
    SendUsb3LinkCommands: { takes: ['lnk_cmd?'], doc: 'Sends this link command.' },
    SendUsb3LmpPkts: { takes: ['sub_type?'], doc: 'Sends link management packets of this `LMP_` subtype.' },
    SendUsb3TpPkts: {
      takes: ['sub_type?', 'addr?', 'endp?', 'dir?', 'stream_id?'],
      doc: 'Sends the transaction packets that match. `dir` is `TP_IN` or `TP_OUT`.',
    },
    SendUsb3DphPkts: {
      takes: ['addr?', 'endp?', 'dir?', 'stream_id?', 'seq_n?'],
      doc: 'Sends the data packets that match, as `_USB3_DP_PKT` events.',
    },
  },
} satisfies Family;
