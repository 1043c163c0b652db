/** The requests of CDC 1.2 and of its PSTN, ECM and NCM subclasses. */
import { littleEndian } from '../../../common/bits.ts';
import type { RequestDecoding } from '../class-decoder.ts';
import { asHex16, block, type Layout, oneOf, readWithRest, sizeOf, uint } from '../layout.ts';
import { detailed, listed, type Names, numbered, sentence, setBits } from '../text.ts';
import type { ControlTransfer } from '../transfer.ts';

export enum CdcRequest {
  SetLineCoding = 0x20,
  GetLineCoding = 0x21,
  SetControlLineState = 0x22,
  SendBreak = 0x23,
  SetPacketFilter = 0x43,
  GetNtbParameters = 0x80,
}

const NAMES: Names = {
  ...numbered(
    0,
    'SEND_ENCAPSULATED_COMMAND|GET_ENCAPSULATED_RESPONSE|SET_COMM_FEATURE|GET_COMM_FEATURE|CLEAR_COMM_FEATURE',
  ),
  ...numbered(0x10, 'SET_AUX_LINE_STATE|SET_HOOK_STATE|PULSE_SETUP|SEND_PULSE|SET_PULSE_TIME|RING_AUX_JACK'),
  ...numbered(0x20, 'SET_LINE_CODING|GET_LINE_CODING|SET_CONTROL_LINE_STATE|SEND_BREAK'),
  ...numbered(
    0x30,
    'SET_RINGER_PARMS|GET_RINGER_PARMS|SET_OPERATION_PARMS|GET_OPERATION_PARMS|SET_LINE_PARMS|GET_LINE_PARMS|DIAL_DIGITS',
  ),
  ...numbered(0x40, 'SET_ETHERNET_MULTICAST_FILTERS|SET_ETHERNET_POWER_MANAGEMENT_PATTERN_FILTER'),
  ...numbered(0x42, 'GET_ETHERNET_POWER_MANAGEMENT_PATTERN_FILTER|SET_ETHERNET_PACKET_FILTER|GET_ETHERNET_STATISTIC'),
  ...numbered(
    0x80,
    'GET_NTB_PARAMETERS|GET_NET_ADDRESS|SET_NET_ADDRESS|GET_NTB_FORMAT|SET_NTB_FORMAT|GET_NTB_INPUT_SIZE',
  ),
  ...numbered(0x86, 'SET_NTB_INPUT_SIZE|GET_MAX_DATAGRAM_SIZE|SET_MAX_DATAGRAM_SIZE|GET_CRC_MODE|SET_CRC_MODE'),
};

const stopBits = oneOf(['1', '1.5', '2']);
const parity = oneOf(['None', 'Odd', 'Even', 'Mark', 'Space'], () => '?');
const PACKET_FILTERS = numbered(0, 'promiscuous|all multicast|directed|broadcast|multicast');

const LINE_CODING: Layout = [
  uint('dwDTERate', 4),
  uint('bCharFormat', 1, stopBits),
  uint('bParityType', 1, parity),
  uint('bDataBits', 1),
];
export const LINE_CODING_BYTES: number = sizeOf(LINE_CODING);

const NTB_PARAMETERS: Layout = [
  uint('wNtbParametersLength', 2),
  uint('bmNtbFormatsSupported', 2, asHex16),
  ...(['In', 'Out'] as const).flatMap((way) => [
    uint(`dwNtb${way}MaxSize`, 4),
    ...['Divisor', 'PayloadRemainder', 'Alignment'].map((name) => uint(`wNdp${way}${name}`, 2)),
    way === 'In' ? block('Reserved', 2) : uint('wNtbOutMaxDatagrams', 2),
  ]),
];

export function decodeCdcRequest({ setup: { bRequest, wValue }, data }: ControlTransfer): RequestDecoding | undefined {
  const name = NAMES[bRequest];
  if (!name) return undefined;
  const subject = sentence(name).replace(/\b(ntb|crc)\b/, (word) => word.toUpperCase());
  const withValue = (value: string): RequestDecoding => ({ name, summary: detailed(subject, value), value });
  switch (bRequest) {
    case CdcRequest.SetLineCoding:
    case CdcRequest.GetLineCoding: {
      const coding =
        data.length >= LINE_CODING_BYTES &&
        `${littleEndian(data, 0, 4)} baud, ${data[6]}${parity(data[5])[0]}${stopBits(data[4])}`;
      return { name, summary: detailed(subject, coding), data: () => readWithRest(data, LINE_CODING) };
    }
    case CdcRequest.SetControlLineState:
      return withValue(`DTR ${wValue & 1 ? 'on' : 'off'}, RTS ${wValue & 2 ? 'on' : 'off'}`);
    case CdcRequest.SendBreak:
      return withValue(oneOf({ 0: 'end', 0xffff: 'until further notice' }, (time) => `${time} ms`)(wValue));
    case CdcRequest.SetPacketFilter:
      return withValue(listed(setBits(wValue, PACKET_FILTERS)));
    case CdcRequest.GetNtbParameters:
      return { name, summary: subject, data: () => readWithRest(data, NTB_PARAMETERS) };
    default:
      return { name, summary: subject };
  }
}
