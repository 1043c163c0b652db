/** Where the fields of header packets lie. The names are those that scripts pass to `GetHexPktField`. */
import { hex } from '../../common/number-text.ts';
import { bitsAt, HeaderType, LmpSubtype, TpSubtype } from '../../trace/usb3-fields.ts';

export interface FieldLayout {
  name: string;
  bitOffset: number;
  bitLength: number;
  /** Without it, the value shows in decimal. */
  show?: (value: number) => string;
}

export const hexOf =
  (digits: number) =>
  (value: number): string =>
    hex(value, digits);

const oneOf =
  (names: Record<number, string>) =>
  (value: number): string =>
    names[value] ?? `Reserved (${value})`;

function field(name: string, word: number, bit: number, bitLength: number, show?: FieldLayout['show']): FieldLayout {
  return { name, bitOffset: word * 32 + bit, bitLength, show };
}

const TYPE = field(
  'Type',
  0,
  0,
  5,
  oneOf({
    [HeaderType.LinkManagement]: 'LMP',
    [HeaderType.Transaction]: 'TP',
    [HeaderType.Data]: 'DP',
    [HeaderType.IsochronousTimestamp]: 'ITP',
  }),
);
const ROUTE = [field('Route String', 0, 5, 20, hexOf(5)), field('ADDR', 0, 25, 7)];
const ENDPOINT = [field('Dir', 1, 7, 1, oneOf(['OUT', 'IN'])), field('ENDP', 1, 8, 4)];
const STREAM = field('Stream ID', 2, 0, 16);
const PACKET_COUNT = field('NumP', 1, 16, 5);
const PACKETS_PENDING = field('PP', 2, 27, 1);
const LINK_SPEED = field('Link Speed', 0, 9, 7, (value) => (value & 1 ? '5 Gb/s' : hexOf(2)(value)));

const TP_SUBTYPE = field(
  'SubType',
  1,
  0,
  4,
  oneOf({
    [TpSubtype.Ack]: 'ACK',
    [TpSubtype.Nrdy]: 'NRDY',
    [TpSubtype.Erdy]: 'ERDY',
    [TpSubtype.Status]: 'STATUS',
    [TpSubtype.Stall]: 'STALL',
    [TpSubtype.DeviceNotification]: 'DEV_NOTIFICATION',
    [TpSubtype.Ping]: 'PING',
    [TpSubtype.PingResponse]: 'PING_RESPONSE',
  }),
);

const NOTIFICATIONS = {
  1: 'Function Wake',
  2: 'Latency Tolerance',
  3: 'Bus Interval Adjustment',
  4: 'Host Role Request',
};

const TP_FIELDS: Record<number, FieldLayout[]> = {
  [TpSubtype.Ack]: [
    field('Rty', 1, 6, 1),
    ...ENDPOINT,
    field('HE', 1, 15, 1),
    PACKET_COUNT,
    field('SeqN', 1, 21, 5),
    STREAM,
    field('SSI', 2, 24, 1),
    field('WPA', 2, 25, 1),
    field('DBI', 2, 26, 1),
    PACKETS_PENDING,
    field('NBI', 2, 28, 4),
  ],
  [TpSubtype.Nrdy]: [...ENDPOINT, STREAM],
  [TpSubtype.Erdy]: [...ENDPOINT, PACKET_COUNT, STREAM],
  [TpSubtype.Status]: ENDPOINT,
  [TpSubtype.Stall]: ENDPOINT,
  [TpSubtype.DeviceNotification]: [
    field('Notification', 1, 4, 4, oneOf(NOTIFICATIONS)),
    field('Notification Data', 1, 8, 24, hexOf(6)),
    field('DW2', 2, 0, 32, hexOf(8)),
  ],
  [TpSubtype.Ping]: ENDPOINT,
  [TpSubtype.PingResponse]: ENDPOINT,
};

const LMP_SUBTYPE = field(
  'SubType',
  0,
  5,
  4,
  oneOf({
    [LmpSubtype.SetLinkFunction]: 'Set Link Function',
    [LmpSubtype.U2InactivityTimeout]: 'U2 Inactivity Timeout',
    [LmpSubtype.VendorDeviceTest]: 'Vendor Device Test',
    [LmpSubtype.PortCapability]: 'Port Capability',
    [LmpSubtype.PortConfiguration]: 'Port Configuration',
    [LmpSubtype.PortConfigurationResponse]: 'Port Configuration Response',
    [LmpSubtype.PrecisionTime]: 'Precision Time Management',
  }),
);

const FIRST_RAW_WORD = field('DW0', 0, 0, 32, hexOf(8));
const RAW_WORDS = [field('DW1', 1, 0, 32, hexOf(8)), field('DW2', 2, 0, 32, hexOf(8))];

const LMP_FIELDS: Record<number, FieldLayout[]> = {
  [LmpSubtype.SetLinkFunction]: [field('Link Function', 0, 9, 8, hexOf(2))],
  [LmpSubtype.U2InactivityTimeout]: [field('U2 Timeout', 0, 9, 8)],
  [LmpSubtype.VendorDeviceTest]: [field('Vendor Test', 0, 9, 8, hexOf(2)), ...RAW_WORDS],
  [LmpSubtype.PortCapability]: [
    LINK_SPEED,
    field('Num HP Buffers', 1, 0, 8),
    field('Port Direction', 1, 16, 2, oneOf(['None', 'Downstream', 'Upstream', 'Both'])),
    field('OTG', 1, 18, 1),
    field('Tiebreaker', 1, 20, 4),
  ],
  [LmpSubtype.PortConfiguration]: [LINK_SPEED],
  [LmpSubtype.PortConfigurationResponse]: [field('Response', 0, 9, 7, (value) => (value & 1 ? 'Accepted' : 'Refused'))],
};

const DATA_FIELDS = [
  field('SeqN', 1, 0, 5),
  field('EOB', 1, 6, 1),
  ...ENDPOINT,
  field('Setup', 1, 15, 1),
  field('Data Length', 1, 16, 16),
  STREAM,
  PACKETS_PENDING,
];

const TIMESTAMP_FIELDS = [field('BusICounter', 0, 5, 14), field('Delta', 0, 19, 13), field('BusIAdjCtrl', 1, 0, 7)];

const TRAILER = [
  field('CRC16', 3, 0, 16, hexOf(4)),
  field('Hseq', 3, 16, 3),
  field('HDepth', 3, 22, 3),
  field('D1', 3, 25, 1),
  field('D2', 3, 26, 1),
  field('CRC5', 3, 27, 5, hexOf(2)),
];

function bodyLayout(header: Uint8Array): FieldLayout[] {
  const valueOf = ({ bitOffset, bitLength }: FieldLayout): number => bitsAt(header, bitOffset, bitLength);
  switch (valueOf(TYPE)) {
    case HeaderType.LinkManagement:
      return [LMP_SUBTYPE, ...(LMP_FIELDS[valueOf(LMP_SUBTYPE)] ?? RAW_WORDS)];
    case HeaderType.Transaction:
      return [...ROUTE, TP_SUBTYPE, ...(TP_FIELDS[valueOf(TP_SUBTYPE)] ?? RAW_WORDS)];
    case HeaderType.Data:
      return [...ROUTE, ...DATA_FIELDS];
    case HeaderType.IsochronousTimestamp:
      return TIMESTAMP_FIELDS;
    default:
      return [FIRST_RAW_WORD, ...RAW_WORDS];
  }
}

/** The fields that this header has, going by its type and subtype. */
export function headerLayout(header: Uint8Array): FieldLayout[] {
  return [TYPE, ...bodyLayout(header), ...TRAILER];
}

export const HEADER_FIELD_NAMES: readonly string[] = [
  [TYPE, TP_SUBTYPE, FIRST_RAW_WORD],
  ROUTE,
  ...Object.values(TP_FIELDS),
  ...Object.values(LMP_FIELDS),
  DATA_FIELDS,
  TIMESTAMP_FIELDS,
  TRAILER,
].flatMap((fields) => fields.map(({ name }) => name));
