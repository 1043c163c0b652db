/** The hub class (USB 2.0, sections 11.23 and 11.24; USB 3.2, sections 10.15 and 10.16). */
import { littleEndian } from '../../common/bits.ts';
import { counted } from '../../common/number-text.ts';
import type { Field } from '../field.ts';
import { DescriptorType, Recipient, requestRecipient } from '../requests.ts';
import type { ClassDecoder, Decoding, RequestDecoding } from './class-decoder.ts';
import { ClassCode } from './class-names.ts';
import { type DescriptorKind, gistOf, readLoneDescriptor } from './descriptor.ts';
import { isSuperSpeed } from './device-facts.ts';
import {
  asHex16,
  asHex32,
  bits,
  block,
  flag,
  flags,
  inUnits,
  type Layout,
  oneOf,
  readLayout,
  readWithRest,
  uint,
} from './layout.ts';
import { classRequestsTo } from './request-history.ts';
import { TEST_MODES } from './test-modes.ts';
import { detailed, listed, type Names, numbered, sentence, setBits } from './text.ts';
import { type ControlTransfer, mayBeInterrupt, type Transfer } from './transfer.ts';

enum HubRequest {
  GetStatus = 0,
  ClearFeature = 1,
  SetFeature = 3,
  GetDescriptor = 6,
  SetDescriptor = 7,
  ClearTtBuffer = 8,
  ResetTt = 9,
  GetTtState = 10,
  StopTt = 11,
  SetHubDepth = 12,
  GetPortErrorCount = 13,
}

/** A bit for the hub and for each of up to 255 ports. */
const LONGEST_BITMAP = 32;

const HUB_FEATURES = numbered(0, 'C_HUB_LOCAL_POWER|C_HUB_OVER_CURRENT');
const PORT_FEATURES: Names = {
  ...numbered(0, 'PORT_CONNECTION|PORT_ENABLE|PORT_SUSPEND|PORT_OVER_CURRENT|PORT_RESET|PORT_LINK_STATE'),
  ...numbered(8, 'PORT_POWER|PORT_LOW_SPEED'),
  ...numbered(16, 'C_PORT_CONNECTION|C_PORT_ENABLE|C_PORT_SUSPEND|C_PORT_OVER_CURRENT|C_PORT_RESET|PORT_TEST'),
  ...numbered(22, 'PORT_INDICATOR|PORT_U1_TIMEOUT|PORT_U2_TIMEOUT|C_PORT_LINK_STATE|C_PORT_CONFIG_ERROR'),
  ...numbered(27, 'PORT_REMOTE_WAKE_MASK|BH_PORT_RESET|C_BH_PORT_RESET|FORCE_LINKPM_ACCEPT'),
};
const LINK_STATES = numbered(
  0,
  'U0|U1|U2|U3|Disabled|Rx.Detect|Inactive|Polling|Recovery|Hot reset|Compliance|Loopback',
);

/** What the high byte of wIndex means, by feature. */
const FEATURE_ARGUMENTS: Readonly<Record<number, Names | undefined>> = {
  5: LINK_STATES,
  21: TEST_MODES,
  22: numbered(0, 'Automatic|Amber|Green|Off'),
};

interface StatusBits {
  status: Names;
  change: Names;
}

const HUB_STATUS: StatusBits = {
  status: numbered(0, 'Local power lost|Over-current'),
  change: numbered(0, 'Local power changed|Over-current changed'),
};
const PORT_STATUS: StatusBits = {
  status: numbered(
    0,
    'Connected|Enabled|Suspended|Over-current|Resetting|L1|||Powered|Low speed|High speed|Test mode|Indicator',
  ),
  change: numbered(0, 'Connection changed|Enable changed|Suspend changed|Over-current changed|Reset done|L1 changed'),
};
const SUPER_SPEED_PORT_STATUS: StatusBits = {
  status: numbered(0, 'Connected|Enabled||Over-current|Resetting|||||Powered'),
  change: numbered(
    0,
    'Connection changed|||Over-current changed|Reset done|Warm reset done|Link state changed|Configuration error',
  ),
};
const SUPER_SPEED_PORT_PARTS = [bits('Link state', 5, 4, oneOf(LINK_STATES)), bits('Port speed', 10, 3)];

const DESCRIPTOR_START: Layout = [
  uint('bNbrPorts', 1),
  uint('wHubCharacteristics', 2, asHex16, [
    bits('Power switching', 0, 2, oneOf(['Ganged', 'Per port', 'None', 'None'])),
    flag('Compound device', 2),
    bits('Over-current protection', 3, 2, oneOf(['Global', 'Per port', 'None', 'None'])),
    bits('TT think time', 5, 2, (time) => `${(time + 1) * 8} bit times`),
    flag('Port indicators', 7),
  ]),
  uint('bPwrOn2PwrGood', 1, inUnits('ms', 2)),
];

const portCount = (bytes: Uint8Array): string => counted(bytes[2], 'port');
const bitmapBytes = (bytes: Uint8Array): number => (bytes[2] >> 3) + 1;

const DESCRIPTORS: Readonly<Record<number, DescriptorKind | undefined>> = {
  [DescriptorType.Hub]: {
    name: 'Hub',
    layout: [...DESCRIPTOR_START, uint('bHubContrCurrent', 1, inUnits('mA'))],
    tail: (bytes, start) =>
      readWithRest(
        bytes,
        [block('DeviceRemovable', bitmapBytes(bytes)), block('PortPwrCtrlMask', bitmapBytes(bytes))],
        start,
      ),
    // Hubs differ on whether the obsolete mask has a bit for port 0, which matters with 8, 16, ... ports.
    expectedLength: (bytes) => 7 + 2 * bitmapBytes(bytes) - (bytes[2] % 8 === 0 && bytes[0] % 2 === 0 ? 1 : 0),
    gist: portCount,
  },
  [DescriptorType.SuperSpeedHub]: {
    name: 'SuperSpeed hub',
    layout: [
      ...DESCRIPTOR_START,
      uint('bHubContrCurrent', 1, inUnits('mA', 4)),
      uint('bHubHdrDecLat', 1, (tenths) => `${tenths / 10} us`),
      uint('wHubDelay', 2, inUnits('ns')),
      uint('DeviceRemovable', 2, asHex16),
    ],
    gist: portCount,
  },
};

export const HUB: ClassDecoder = {
  classCodes: [ClassCode.Hub],
  recognises: ({ setup }) => {
    if (!setup) return false;
    if (requestRecipient(setup.bmRequestType) === Recipient.Other)
      return setup.bRequest <= HubRequest.GetPortErrorCount;
    if (requestRecipient(setup.bmRequestType) !== Recipient.Device) return false;
    if (setup.bRequest === HubRequest.GetStatus) return setup.bmRequestType === 0xa0 && setup.wLength === 4;
    return setup.bRequest === HubRequest.GetDescriptor && setup.wValue >> 8 in DESCRIPTORS;
  },
  claimsPipe: mayBeInterrupt,
  request: decodeRequest,
  payload: decodeStatusChange,
  descriptor: (bytes) => DESCRIPTORS[bytes[1]],
};

function decodeRequest(transfer: ControlTransfer): RequestDecoding | undefined {
  const { setup, data } = transfer;
  const port = requestRecipient(setup.bmRequestType) === Recipient.Other ? setup.wIndex & 0xff : undefined;
  const index = port === undefined ? undefined : `Port ${port}`;
  const onTranslator = (name: string, words: string): RequestDecoding => ({
    name,
    summary: `${words} of port ${port ?? 0}`,
    index,
  });
  switch (setup.bRequest) {
    case HubRequest.GetStatus:
      return { ...decodeStatus(transfer, port), index };
    case HubRequest.ClearFeature:
      return decodeFeature('CLEAR_FEATURE', transfer, port);
    case HubRequest.SetFeature:
      return decodeFeature('SET_FEATURE', transfer, port);
    case HubRequest.GetDescriptor:
      return decodeHubDescriptor('GET_DESCRIPTOR', transfer);
    case HubRequest.SetDescriptor:
      return decodeHubDescriptor('SET_DESCRIPTOR', transfer);
    case HubRequest.ClearTtBuffer: {
      const value = `address ${(setup.wValue >> 4) & 0x7f}, endpoint ${setup.wValue & 0xf} ${setup.wValue >> 15 ? 'IN' : 'OUT'}`;
      return { name: 'CLEAR_TT_BUFFER', summary: `Clear TT buffer for ${value}`, value, index };
    }
    case HubRequest.ResetTt:
      return onTranslator('RESET_TT', 'Reset TT');
    case HubRequest.GetTtState:
      return onTranslator('GET_TT_STATE', 'Get TT state');
    case HubRequest.StopTt:
      return onTranslator('STOP_TT', 'Stop TT');
    case HubRequest.SetHubDepth:
      return { name: 'SET_HUB_DEPTH', summary: `Set hub depth ${setup.wValue}`, value: `Depth ${setup.wValue}` };
    case HubRequest.GetPortErrorCount:
      return {
        name: 'GET_PORT_ERR_COUNT',
        summary: detailed(
          `Get link error count of port ${port ?? 0}`,
          data.length >= 2 && String(littleEndian(data, 0, 2)),
        ),
        index,
        data: () => readWithRest(data, [uint('wErrorCount', 2)]),
      };
    default:
      return undefined;
  }
}

function decodeStatus(transfer: ControlTransfer, port: number | undefined): RequestDecoding {
  const { data } = transfer;
  const hasLink = port !== undefined && isSuperSpeedHub(transfer);
  const { status, change } = port === undefined ? HUB_STATUS : hasLink ? SUPER_SPEED_PORT_STATUS : PORT_STATUS;
  const [statusWord, changeWord] = [littleEndian(data, 0, 2), littleEndian(data, 2, 2)];
  const words = [...setBits(statusWord, status), ...setBits(changeWord, change)].map((word) => word.toLowerCase());
  if (hasLink) words.push(`link ${oneOf(LINK_STATES)((statusWord >> 5) & 0xf)}`);
  const prefix = port === undefined ? 'wHub' : 'wPort';
  return {
    name: 'GET_STATUS',
    summary: detailed(
      `Get status of ${port === undefined ? 'hub' : `port ${port}`}`,
      data.length >= 2 && listed(words, 'no flags set'),
    ),
    data: () =>
      readWithRest(data, [
        flags(`${prefix}Status`, 2, status, hasLink ? SUPER_SPEED_PORT_PARTS : []),
        flags(`${prefix}Change`, 2, change),
        uint('dwExtPortStatus', 4, asHex32),
      ]),
  };
}

function isSuperSpeedHub(transfer: Transfer): boolean {
  return (
    isSuperSpeed(transfer.device) ||
    classRequestsTo(transfer).some(
      ({ setup: { bRequest, wValue } }) =>
        bRequest === HubRequest.SetHubDepth ||
        (bRequest === HubRequest.GetDescriptor && wValue >> 8 === DescriptorType.SuperSpeedHub),
    )
  );
}

function decodeFeature(name: string, { setup }: ControlTransfer, port: number | undefined): RequestDecoding {
  const verb = sentence(name).split(' ')[0];
  const value = (port === undefined ? HUB_FEATURES : PORT_FEATURES)[setup.wValue];
  const subject = `${verb} ${value ?? `feature ${setup.wValue}`} on ${port === undefined ? 'hub' : `port ${port}`}`;
  if (port === undefined) return { name, summary: subject, value };
  const selector = setup.wIndex >> 8;
  const named = setup.bRequest === HubRequest.SetFeature ? FEATURE_ARGUMENTS[setup.wValue]?.[selector] : undefined;
  const argument = named ?? (selector > 0 && String(selector));
  return { name, summary: detailed(subject, argument), value, index: detailed(`Port ${port}`, argument) };
}

function decodeHubDescriptor(name: string, { setup, data, isWhole }: ControlTransfer): RequestDecoding | undefined {
  // USB 1.0 hosts ask for the hub descriptor as type 0.
  const kind = DESCRIPTORS[setup.wValue >> 8 || DescriptorType.Hub];
  if (!kind) return undefined;
  return {
    name,
    summary: detailed(sentence(name).replace('descriptor', 'hub descriptor'), gistOf(kind, data)),
    value: `${kind.name} descriptor`,
    data: () => readLoneDescriptor(data, kind, !isWhole || data.length >= setup.wLength),
  };
}

function decodeStatusChange(transfer: Transfer): Decoding | undefined {
  if (!transfer.isIn || transfer.length > LONGEST_BITMAP || transfer.data.length === 0) return undefined;
  const { data } = transfer;
  const changed: string[] = [];
  for (let bit = 0; bit < data.length * 8; bit++) {
    if ((data[bit >> 3] >> (bit & 7)) & 1) changed.push(bit === 0 ? 'hub' : `port ${bit}`);
  }
  const fields = (): Field[] => readLayout(data, [block('Status change', data.length, () => listed(changed))]);
  return { summary: `Status change: ${listed(changed)}`, fields };
}
