/** Which signals of a VCD file are those of a PIPE interface. */
import { CaptureError } from '../format.ts';
import type { Signal } from './vcd-reader.ts';

/** Plain data, so that it can be posted to a window. */
export interface SignalRole {
  /** The key in `ReadOptions.signals`. An empty string as its value means "none". */
  role: string;
  description: string;
  /** The signals of a fitting width, the likeliest first. */
  candidates: string[];
  /** What the user or the names chose, where that is clear. */
  chosen?: string;
}

/** Open the file again with `ReadOptions.signals`. */
export class SignalChoiceError extends CaptureError {
  override name = 'SignalChoiceError';

  constructor(
    message: string,
    readonly roles: SignalRole[],
  ) {
    super(message);
  }
}

interface RoleRule {
  description: string;
  widths: number[];
  /** Matches the name without its scopes, in lower case and without punctuation. */
  pattern: RegExp;
}

/** Port names often end in a mark of their direction, such as `_i` or `_out`. */
const named = (stem: string): RegExp => new RegExp(`(${stem})(i|o|in|out)?$`);

const sideRules = (side: string, way: string): Record<'data' | 'datak' | 'valid' | 'elecidle' | 'lfps', RoleRule> => ({
  data: { description: `Symbols, ${way}`, widths: [8, 16, 32], pattern: named(`${side}data`) },
  datak: { description: `K flags, ${way}`, widths: [1, 2, 4], pattern: named(`${side}(datak|charisk|ctrl|k)`) },
  valid: { description: `Symbols are valid, ${way}`, widths: [1], pattern: named(`${side}(data)?valid`) },
  elecidle: { description: `Electrical idle, ${way}`, widths: [1], pattern: named(`${side}(e|elec|electrical)idle`) },
  lfps: { description: `LFPS is on the line, ${way}`, widths: [1], pattern: named(`${side}lfps|lfps${side}`) },
});

const TX = sideRules('tx', 'host to device');
const RX = sideRules('rx', 'device to host');

const RULES = {
  clock: { description: 'PIPE clock', widths: [1], pattern: named('clk|clock') },
  tx_data: TX.data,
  tx_datak: TX.datak,
  tx_valid: TX.valid,
  tx_elecidle: TX.elecidle,
  tx_lfps: TX.lfps,
  rx_data: RX.data,
  rx_datak: RX.datak,
  rx_valid: RX.valid,
  rx_elecidle: RX.elecidle,
  rx_lfps: RX.lfps,
  tx_detectrx: {
    description: 'TxDetectRx/Loopback, which sends LFPS during electrical idle in P0',
    widths: [1],
    pattern: named('txdet(ect)?rx(loopback|lpbk)?'),
  },
  powerdown: { description: 'Power state of the PHY', widths: [2, 3, 4], pattern: named('powerdown') },
} satisfies Record<string, RoleRule>;

type Role = keyof typeof RULES;
export type SignalsByRole = Partial<Record<Role, Signal>>;

export const ROLES = Object.keys(RULES) as Role[];
const MOST_LISTED = 12;

const leafOf = (signal: Signal): string => signal.name.slice(signal.name.lastIndexOf('.') + 1);
const plain = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');
const isOneNet = (signals: Signal[]): boolean => signals.length > 0 && signals.every((s) => s.code === signals[0].code);

function listed(signals: Signal[]): string {
  const names = signals.slice(0, MOST_LISTED).map(({ name }) => name);
  return names.join(', ') + (signals.length > MOST_LISTED ? ` and ${signals.length - MOST_LISTED} more` : '');
}

function matchesByName(role: Role, fitting: Signal[]): Signal[] {
  const { pattern } = RULES[role];
  const byLeaf = fitting.filter((signal) => pattern.test(plain(leafOf(signal))));
  // The side may be a scope, as in `tx.data`.
  const matches = byLeaf.length > 0 ? byLeaf : fitting.filter((signal) => pattern.test(plain(signal.name)));
  const pipeClocks = role === 'clock' ? matches.filter((signal) => /pclk|pipecl/.test(plain(leafOf(signal)))) : [];
  return pipeClocks.length > 0 ? pipeClocks : matches;
}

function problemsOfWhole(found: SignalsByRole): string[] {
  const problems: string[] = [];
  for (const side of ['tx', 'rx'] as const) {
    const data = found[`${side}_data`];
    const flags = found[`${side}_datak`];
    if (data && !flags) problems.push(`${data.name} needs its K flags, ${side}_datak`);
    if (flags && !data) problems.push(`${flags.name} needs its symbols, ${side}_data`);
    if (data && flags && data.bits !== flags.bits * 8) {
      problems.push(`${flags.name} does not have one bit for each byte of ${data.name}`);
    }
  }
  if (!ROLES.some((role) => /_(data|elecidle|lfps)$/.test(role) && found[role])) {
    problems.push('none is named like tx_data, rx_data, tx_elecidle or rx_elecidle');
  }
  return problems;
}

/** Whether the PHY drives it, going by its own name: in a dump made in a device, `rx_` signals get the `tx_` roles. */
export function isReceiveSignal(signal: Signal | undefined, otherwise: boolean): boolean {
  const side = signal && /.*(tx|rx)/.exec(plain(signal.name))?.[1];
  return side ? side === 'rx' : otherwise;
}

/** Throws a `SignalChoiceError` rather than guess. */
export function assignRoles(
  signals: Signal[],
  choices: Record<string, string> = {},
  alwaysAsks = false,
): SignalsByRole {
  const problems = Object.keys(choices)
    .filter((role) => !ROLES.includes(role as Role))
    .map((role) => `"${role}" is not a role`);
  const isNamed = (signal: Signal, name: string): boolean => signal.name === name || signal.name.endsWith(`.${name}`);
  const isChosen = (signal: Signal): boolean => Object.values(choices).some((name) => isNamed(signal, name));
  const found: SignalsByRole = {};
  const roles = ROLES.map((role): SignalRole => {
    const { widths, description } = RULES[role];
    const fitting = signals.filter(({ bits }) => widths.includes(bits));
    const choice: string | undefined = choices[role];
    const likely = matchesByName(role, fitting);
    const exact = fitting.filter(({ name }) => name === choice);
    let matches = likely.filter((signal) => !isChosen(signal));
    if (choice !== undefined) matches = exact.length > 0 ? exact : fitting.filter((signal) => isNamed(signal, choice));
    if (isOneNet(matches)) found[role] = matches[0];
    else if (matches.length > 0) problems.push(`${role} could be ${listed(matches)}`);
    else if (choice) problems.push(`there is no signal "${choice}" of ${widths.join(' or ')} bits for ${role}`);
    const candidates = [...new Set([...likely, ...fitting].map(({ name }) => name))];
    return { role, description, candidates, chosen: found[role]?.name };
  });
  if (problems.length === 0) problems.push(...problemsOfWhole(found));
  if (problems.length === 0 && alwaysAsks) throw new SignalChoiceError('These signals are in use.', roles);
  if (problems.length === 0) return found;
  throw new SignalChoiceError(
    `The PIPE signals of this VCD file cannot be told: ${problems.join('; ')}. Choose a signal for each role that ` +
      `the file has (${ROLES.join(', ')}). Its signals are: ${listed(signals) || 'none'}.`,
    roles,
  );
}
