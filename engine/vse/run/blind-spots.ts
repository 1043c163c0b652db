/** A script that waits for something that no event can show would pass for the wrong reason. These find such waits. */
import type { Program } from '../../csl/embedding.ts';
import { diagnose, type Diagnostic } from '../../csl/syntax/diagnostic.ts';
import { parseFile } from '../../csl/syntax/parser.ts';
import type { SourceFile } from '../../csl/syntax/source-file.ts';
import type { Member, Variable } from '../../csl/syntax/tree.ts';
import { walk } from '../../csl/syntax/walk.ts';
import { Level, LEVEL_NAMES } from '../../trace/vocabulary.ts';
import { UNSUPPORTED } from '../catalogue/unsupported.ts';

const words = (text: string): string[] => text.split(' ');

/** Faults that only an analyzer's hardware sees, or that the standard checks look for instead. */
const UNDETECTED_FAULTS = [
  ...words('BIT_STUFF EOP BABBLE_START BABBLE_END FRAME_LENGTH HANDSHAKE_TIMEOUT MICROFRAME MOD_8 OTG').map(
    (fault) => `USB_${fault}_ERROR`,
  ),
  ...words('USB3_DISPARITY_ERROR USB3_10BIT_SYMBOL_ERROR EC_ERROR_BITSTUFF EC_ERROR_MOD_8 EC_ERROR_OTG'),
];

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
  /** The first use of each name in the script's own file. An include may well list every name there is. */
  private readonly uses = new Map<string, Variable | Member>();

  constructor(
    private readonly source: SourceFile,
    private readonly program: Program,
  ) {
    for (const definition of parseFile(source).definitions) {
      if (definition.kind !== 'function' || !program.reached.functions.has(definition.name.text)) continue;
      walk(definition.body, (node) => {
        if (node.kind !== 'variable' && node.kind !== 'member') return;
        const shown = node.kind === 'member' ? `${node.context}.${node.name.text}` : node.name.text;
        if (!this.uses.has(shown)) this.uses.set(shown, node);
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
      ? [diagnose(this.source, use.name, { severity, code: 'blind-spot', message: `${name} ${reason}.` })]
      : [];
  }
}
