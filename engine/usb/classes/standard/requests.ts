/** The standard requests (USB 2.0 and USB 3.2, section 9.4). */
import { littleEndian } from '../../../common/bits.ts';
import type { Setup } from '../../../trace/setup.ts';
import { DescriptorType, Recipient, requestRecipient, StandardRequest } from '../../requests.ts';
import type { RequestDecoding } from '../class-decoder.ts';
import { asHex16, asHex32, flags, inUnits, type Layout, readWithRest, uint } from '../layout.ts';
import { TEST_MODES } from '../test-modes.ts';
import { detailed, listed, type Names, setBits } from '../text.ts';
import type { ControlTransfer } from '../transfer.ts';
import { decodeDescriptorAnswer } from './descriptor-answer.ts';
import { endpointName, languageName } from './descriptors.ts';

const TEST_MODE = 2;
const PTM_STATUS = 1;

const FEATURES: Readonly<Record<number, Names | undefined>> = {
  [Recipient.Device]: {
    1: 'DEVICE_REMOTE_WAKEUP',
    2: 'TEST_MODE',
    3: 'b_hnp_enable',
    4: 'a_hnp_support',
    5: 'a_alt_hnp_support',
    6: 'DEBUG_MODE',
    48: 'U1_ENABLE',
    49: 'U2_ENABLE',
    50: 'LTM_ENABLE',
    53: 'LDM_ENABLE',
  },
  [Recipient.Interface]: { 0: 'FUNCTION_SUSPEND' },
  [Recipient.Endpoint]: { 0: 'ENDPOINT_HALT' },
};

const STATUS_BITS: Readonly<Record<number, Names | undefined>> = {
  [Recipient.Device]: { 0: 'Self-powered', 1: 'Remote wakeup', 2: 'U1 enabled', 3: 'U2 enabled', 4: 'LTM enabled' },
  [Recipient.Interface]: { 0: 'Remote wake capable', 1: 'Remote wakeup' },
  [Recipient.Endpoint]: { 0: 'Halt' },
};

const EXIT_LATENCIES: Layout = [
  uint('U1SEL', 1, inUnits('us')),
  uint('U1PEL', 1, inUnits('us')),
  uint('U2SEL', 2, inUnits('us')),
  uint('U2PEL', 2, inUnits('us')),
];

/** Such as `endpoint 1 IN`. */
export function recipientName({ bmRequestType, wIndex }: Setup): string {
  const recipient = requestRecipient(bmRequestType);
  if (recipient === Recipient.Interface) return `interface ${wIndex & 0xff}`;
  if (recipient === Recipient.Endpoint) return `endpoint ${endpointName(wIndex)}`;
  return recipient === Recipient.Device ? 'device' : `recipient ${recipient}`;
}

export function decodeStandardRequest(transfer: ControlTransfer): RequestDecoding | undefined {
  const { setup } = transfer;
  const { wValue } = setup;
  const answered = (name: string, subject: string, field: string, size: number): RequestDecoding => ({
    name,
    summary: detailed(subject, transfer.data.length >= size && String(littleEndian(transfer.data, 0, size))),
    data: () => readWithRest(transfer.data, [uint(field, size)]),
  });
  switch (setup.bRequest) {
    case StandardRequest.GetStatus:
      return decodeGetStatus(transfer);
    case StandardRequest.ClearFeature:
      return decodeFeature('CLEAR_FEATURE', 'Clear', setup);
    case StandardRequest.SetFeature:
      return decodeFeature('SET_FEATURE', 'Set', setup);
    case StandardRequest.SetAddress:
      return { name: 'SET_ADDRESS', summary: `Set address ${wValue}`, value: `Address ${wValue}` };
    case StandardRequest.GetDescriptor:
      return decodeDescriptorRequest('GET_DESCRIPTOR', 'Get', transfer);
    case StandardRequest.SetDescriptor:
      return decodeDescriptorRequest('SET_DESCRIPTOR', 'Set', transfer);
    case StandardRequest.GetConfiguration:
      return answered('GET_CONFIGURATION', 'Get configuration', 'bConfigurationValue', 1);
    case StandardRequest.SetConfiguration:
      return { name: 'SET_CONFIGURATION', summary: `Set configuration ${wValue}`, value: `Configuration ${wValue}` };
    case StandardRequest.GetInterface:
      return answered('GET_INTERFACE', `Get alternate setting of ${recipientName(setup)}`, 'bAlternateSetting', 1);
    case StandardRequest.SetInterface:
      return {
        name: 'SET_INTERFACE',
        summary: `Set interface ${setup.wIndex} to alternate setting ${wValue}`,
        value: `Alternate setting ${wValue}`,
      };
    case StandardRequest.SynchFrame:
      return answered('SYNCH_FRAME', `Get synchronization frame of ${recipientName(setup)}`, 'wFrameNumber', 2);
    case StandardRequest.SetSel:
      return {
        name: 'SET_SEL',
        summary: 'Set exit latencies',
        data: () => readWithRest(transfer.data, EXIT_LATENCIES),
      };
    case StandardRequest.SetIsochDelay:
      return { name: 'SET_ISOCH_DELAY', summary: `Set isochronous delay ${wValue} ns`, value: `${wValue} ns` };
    default:
      return undefined;
  }
}

function decodeGetStatus({ setup, data }: ControlTransfer): RequestDecoding {
  if (setup.wValue === PTM_STATUS) {
    return {
      name: 'GET_STATUS',
      summary: 'Get PTM status',
      data: () => readWithRest(data, [uint('dwPTMStatus', 4, asHex32)]),
    };
  }
  const names = STATUS_BITS[requestRecipient(setup.bmRequestType)] ?? {};
  const status = data.length > 0 && listed(setBits(data[0], names), 'no flags set');
  return {
    name: 'GET_STATUS',
    summary: detailed(`Get status of ${recipientName(setup)}`, status),
    data: () => readWithRest(data, [flags('wStatus', 2, names)]),
  };
}

function decodeFeature(name: string, verb: string, setup: Setup): RequestDecoding {
  const recipient = requestRecipient(setup.bmRequestType);
  const feature = FEATURES[recipient]?.[setup.wValue];
  const isDevice = recipient === Recipient.Device;
  const test = isDevice && setup.wValue === TEST_MODE ? TEST_MODES[setup.wIndex >> 8] : undefined;
  const subject = `${verb} ${feature ?? `feature ${asHex16(setup.wValue)}`}${isDevice ? '' : ` on ${recipientName(setup)}`}`;
  return { name, summary: detailed(subject, test), value: feature, index: test };
}

function decodeDescriptorRequest(name: string, verb: string, transfer: ControlTransfer): RequestDecoding {
  const { wValue, wIndex } = transfer.setup;
  const [type, index] = [wValue >> 8, wValue & 0xff];
  const answer = decodeDescriptorAnswer(transfer);
  const isString = type === DescriptorType.String;
  const number = isString || index > 0 || type === DescriptorType.Configuration ? ` ${index}` : '';
  const inSentence = answer.name.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase());
  const subject = isString && index === 0 ? `${verb} languages` : `${verb} ${inSentence} descriptor${number}`;
  return {
    name,
    summary: detailed(subject, answer.summary),
    value: `${answer.name} descriptor${number}`,
    index: isString && index > 0 ? `Language ${languageName(wIndex)}` : undefined,
    data: answer.fields,
  };
}
