/** A script that waits for something that no event can show would pass for the wrong reason. These find such waits. */
import { basename } from 'node:path';
import type { Program } from '../../csl/embedding.ts';
import { diagnose, type Diagnostic } from '../../csl/syntax/diagnostic.ts';
import type { SourceFile } from '../../csl/syntax/source-file.ts';
import type { Member, ParsedFile, Variable } from '../../csl/syntax/tree.ts';
import { walk } from '../../csl/syntax/walk.ts';
import type { TraceFacts } from '../../trace/trace.ts';
import { Level, LEVEL_NAMES } from '../../trace/vocabulary.ts';
import { UNSUPPORTED } from '../catalogue/unsupported.ts';

const words = (text: string): string[] => text.split(' ');

/** The stock includes, ours or the vendor's, list every name there is. */
const STOCK_INCLUDE = /^(VSTools|VS_\w+)\.inc$/i;

/** Faults that only an analyzer's hardware sees. */
const UNDETECTED_FAULTS = [
  ...words('USB_BIT_STUFF_ERROR USB_EOP_ERROR USB_MOD_8_ERROR USB_OTG_ERROR'),
  ...words('USB3_DISPARITY_ERROR USB3_10BIT_SYMBOL_ERROR EC_ERROR_BITSTUFF EC_ERROR_MOD_8 EC_ERROR_OTG'),
];

const FAULTS_THAT_A_TRACE_HIDES = [
  {
    fact: 'hasUnrealTimes',
    names: words('USB_BABBLE_START_ERROR USB_BABBLE_END_ERROR USB_FRAME_LENGTH_ERROR USB_MICROFRAME_ERROR'),
    reason: 'its timestamps are not real',
  },
  {
    fact: 'lacksHandshakes',
    names: words('USB_HANDSHAKE_TIMEOUT_ERROR EC_ERROR_TURNAROUND'),
    reason: 'the sniffer left out every handshake',
  },
] as const;

const { Packet, Transaction, Split, Transfer } = Level;
const LEVEL_BOUND_MEMBERS = [
  { levels: [Packet], names: words('Pid CRC5 CRC16 FrmNum MicroFrmNum BusCondition RawPacket RawPacketLength') },
  { levels: [Transaction, Split], names: words('TraToken TraCompletionFlg DataPid Complete FirstInXfer LastInXfer') },
  { levels: [Split], names: words('TraStalled TraHalted') },
  { levels: [Transfer], names: words('Completed Halted Error') },
  {
    levels: [Transaction, Split, Transfer],
    names: words('XferType CtrlDirection ReqType ReqRecipient bRequest wValue wIndex wLength'),
  },
];

export class BlindSpots {
  /** The first use of each name outside the stock includes. */
  private readonly uses = new Map<string, { source: SourceFile; node: Variable | Member }>();

  constructor(private readonly program: Pick<Program, 'parsedFiles' | 'reached'>) {
    for (const file of program.parsedFiles) {
      if (!STOCK_INCLUDE.test(basename(file.source.path))) this.noteUses(file);
    }
  }

  private noteUses({ source, definitions }: ParsedFile): void {
    for (const definition of definitions) {
      const isReached = definition.kind === 'function' && this.program.reached.functions.has(definition.name.text);
      const code = definition.kind === 'global' ? definition.value : isReached && definition.body;
      if (!code) continue;
      walk(code, (node) => {
        if (node.kind !== 'variable' && node.kind !== 'member') return;
        const shown = node.kind === 'member' ? `${node.context}.${node.name.text}` : node.name.text;
        if (!this.uses.has(shown)) this.uses.set(shown, { source, node });
      });
    }
  }

  valuesNeverSeen(): Diagnostic[] {
    const { constants, inMembers } = this.program.reached;
    const unsupported = UNSUPPORTED.flatMap((family) =>
      Object.keys(family.constants ?? {})
        .filter((name) => constants.has(name))
        .flatMap((name) => this.at(name, 'warning', `is unsupported (${family.unsupported}): no event has it`)),
    );
    const faults = inMembers.has('Errors') ? UNDETECTED_FAULTS : [];
    const reason = 'is unsupported: in.Errors never shows this fault';
    return [...unsupported, ...faults.flatMap((name) => this.at(name, 'warning', reason))];
  }

  faultsHiddenBy(facts: TraceFacts): Diagnostic[] {
    if (!this.program.reached.inMembers.has('Errors')) return [];
    return FAULTS_THAT_A_TRACE_HIDES.filter(({ fact }) => facts[fact]).flatMap(({ names, reason }) =>
      names.flatMap((name) => this.at(name, 'warning', `may be missed in this trace, as ${reason}`)),
    );
  }

  membersNeverPresent(levelsSent: ReadonlySet<Level>): Diagnostic[] {
    // A script that looks at the level is written for several.
    if (this.uses.has('in.Level')) return [];
    return LEVEL_BOUND_MEMBERS.filter(({ levels }) => !levels.some((level) => levelsSent.has(level))).flatMap(
      ({ levels, names }) => {
        const owners = levels.map((level) => `${LEVEL_NAMES[level]}s`).join(' and ');
        const reason = `was always null: only ${owners} have it, and the script did not ask for them`;
        return names.flatMap((name) => this.at(`in.${name}`, 'info', reason));
      },
    );
  }

  private at(name: string, severity: Diagnostic['severity'], reason: string): Diagnostic[] {
    const use = this.uses.get(name);
    return use
      ? [diagnose(use.source, use.node.name, { severity, code: 'blind-spot', message: `${name} ${reason}.` })]
      : [];
  }
}
