/** Names of the vendor's features that Busproof lacks. They are declared so that scripts load and are told why. */
import type { Family } from './family.ts';

/** Above every level, channel, speed and event that we deliver. */
const FIRST_VALUE = 0x100;
let nextValue = FIRST_VALUE;
/** Those whose number in the vendor's engine is known. */
const KNOWN_VALUES: Readonly<Record<string, number>> = { _SSP: 5 };

function lacking(feature: string, names: { constants?: string; members?: string; functions?: string }): Family {
  const doc = `Unsupported (${feature}).`;
  const each = <Entry>(list: string | undefined, entry: (name: string) => Entry): Record<string, Entry> =>
    Object.fromEntries((list?.split(' ') ?? []).map((name) => [name, entry(name)]));
  return {
    title: feature,
    unsupported: feature,
    constants: each(names.constants, (name) => ({
      value: KNOWN_VALUES[name] ?? nextValue++,
      doc: `${doc} No event has this value.`,
    })),
    members: each(names.members, () => `${doc} Reads as null.`),
    functions: each(names.functions, () => ({ takes: ['value?'], doc: `${doc} Gives null.` })),
  };
}

export const UNSUPPORTED: readonly Family[] = [
  lacking('power measurement', {
    members: 'Power Voltage Current',
    functions: 'GetPwrPowerValue GetPwrVoltageValue GetPwrCurrentValue',
  }),
  lacking('channels of further analyzers', { constants: '_USB2_1 _USB2_2 _USB2_3 _USB3_RX_1 _USB3_TX_1' }),
  lacking('SuperSpeed Plus', {
    constants: '_SSP _USB3_SYNC _USB3_SDS _LFPS_LBPM_LFPS0 _LFPS_LBPM_LFPS1 _LFPS_LBPM_DELIMITER',
    members: 'HasDCBalance IsByte14DCBalance IsByte15DCBalance Lfsr PatternType StartsPattern',
  }),
  lacking('USB 3 test patterns and port states', {
    constants: '_USB3_BRST _USB3_BERC _USB3_BCNT _USB3_CP _USB3_TERM_STATE _USB3_LTSSM_STATE _USB3_VBUS_STATE',
    members: 'ErrorCount',
  }),
  lacking('SSIC', {
    constants:
      '_SSIC_LS _SSIC_HS _SSIC_BC _SSIC_LS_UNDEFINED _SSIC_LS_FILLER _SSIC_LS_RRAP_WR_CMD _SSIC_LS_RRAP_WR_RSP ' +
      '_SSIC_LS_RRAP_RD_CMD _SSIC_LS_RRAP_RD_RSP _MPHY_DIF_N _MPHY_DIF_P _MPHY_DIF_Z',
  }),
  lacking('the SCSI level', {
    constants: '_SCSI _SCSI_OPR',
    members: 'Tag OperCode Status XferCount Throughput PldBytes ResponseTime LatencyTime DataToStatusTime',
  }),
  lacking('PCI Express', {
    constants: '_CHANNEL_1 _CHANNEL_2 _PKT_TLP _PKT_DLLP _PKT_ORDERED_SET',
    members: 'TLPType DLLPType OrderedSetType',
    functions: 'SendTlpType SendDllpType SendOrderedSetType',
  }),
  lacking('Fibre Channel', { functions: 'SetTraPayloadLimit' }),
];

/** Features with too many names to list, known by the words in them. */
const TELLING_WORDS: readonly [RegExp, string][] = [
  [/(^|_)(PD|CC)(_|$)|(^|[a-z])(Pd|PD|CC)[A-Z]|PowerDelivery/, 'Power Delivery'],
  [/SSIC|Ssic|MPHY|RRAP/, 'SSIC'],
  [/TLP|Tlp|DLLP|Dllp/, 'PCI Express'],
];

/** The feature that an unknown name seems to be part of. */
export function likelyFeature(name: string): string | undefined {
  return TELLING_WORDS.find(([words]) => words.test(name))?.[1];
}

/** The feature to which the value of an unsupported constant belongs. */
export function unsupportedChoice(given: unknown): string | undefined {
  const family = UNSUPPORTED.find(({ constants = {} }) =>
    Object.values(constants).some(({ value }) => value === given && value >= FIRST_VALUE),
  );
  return family?.unsupported;
}
