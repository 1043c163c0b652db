/** One compiled `.dec` file, ready to decode transfers in any order. */
import { basename } from 'node:path';
import { littleEndian } from '../../common/bits.ts';
import type { Builtin, Instance, MemberReader, Program } from '../../csl/embedding.ts';
import { ScriptError } from '../../csl/runtime/script-error.ts';
import { Raw, type Value } from '../../csl/values/value.ts';
import { Speed } from '../../trace/vocabulary.ts';
import { transferBytes } from '../../usb/classes/decode-transfer.ts';
import { isSuperSpeed } from '../../usb/classes/device-facts.ts';
import type { Transfer } from '../../usb/classes/transfer.ts';
import type { Field } from '../../usb/field.ts';
import { type DECODER_MODULES, DecoderAnswer } from '../catalogue/decoder-modules.ts';
import type { ScriptDiagnostic } from '../run-types.ts';
import { RUNAWAY, Watchdog } from '../watchdog.ts';
import { targetOf, type TransferTest } from './decoder-target.ts';
import { FieldRecorder, oneLine } from './field-recorder.ts';

/** The compiler polls about every thousand loop turns or calls. */
const MOST_POLLS = 20_000;
const SUMMARY_FIELDS = 6;
const NO_BYTES = new Uint8Array(0);
const TEXT_RESULTS = ['UsbReqStr', 'UsbDataDecodeStr'];
const SPEED_CODES: Readonly<Record<Speed, number>> = {
  [Speed.High]: 0,
  [Speed.Full]: 1,
  [Speed.Low]: 2,
  [Speed.Unknown]: 3,
  [Speed.Super]: 4,
};

export interface DecoderHooks {
  /** May throw to stop the work. */
  poll?(): void;
  /** Limits the decoder's time too, besides its loop turns and memory. */
  isTimed?: boolean;
  onWarning(warning: ScriptDiagnostic): void;
}

interface Pass {
  data: Raw;
  speed: Speed;
  isForDetails: boolean;
  recorder: FieldRecorder;
}

export class UserDecoder {
  readonly name: string;
  readonly accepts: TransferTest;
  private readonly instance: Instance;
  private readonly watchdog: Watchdog;
  private readonly firstValues: [string, Value][];
  private pass: Pass = newPass(NO_BYTES, Speed.Unknown, true);
  private polls = 0;
  /** Once it has run away, it is not tried again: a list of transfers would otherwise wait for it on every row. */
  private runaway: ScriptError | undefined;

  /** Throws if the initialisers fail, or do not say what the decoder is for. */
  constructor(
    readonly path: string,
    readonly program: Program,
    hooks: DecoderHooks,
  ) {
    this.watchdog = new Watchdog('The decoder', hooks.isTimed ?? false);
    const functions: Record<string, Builtin> = this.functions();
    const members: Record<string, MemberReader> = this.members();
    this.instance = program.instantiate({
      bindFunction: (name) => functions[name],
      bindMember: (name) => members[name],
      onWarning: hooks.onWarning,
      onTrace: (message) => hooks.onWarning({ severity: 'info', message, file: path }),
      poll: () => {
        hooks.poll?.();
        this.watchdog.poll();
        if (++this.polls > MOST_POLLS) {
          throw new ScriptError('The decoder ran too long; it may be in an endless loop.', RUNAWAY);
        }
      },
    });
    this.watchdog.watch(() => this.instance.initialise());
    this.firstValues = [...program.globals].map((name) => [name, this.instance.getGlobal(name) ?? null]);
    this.accepts = targetOf((name) => this.instance.getGlobal(name));
    this.name = this.text('OutputType') || basename(path);
  }

  /** One field that holds all that the decoder adds, or undefined if it adds nothing. May throw `ScriptError`. */
  decode(transfer: Transfer): Field | undefined {
    if (this.runaway) throw this.runaway;
    this.polls = 0;
    try {
      return this.watchdog.watch(() => this.fieldOf(transfer));
    } catch (error) {
      if (error instanceof ScriptError && error.code === RUNAWAY) this.runaway = error;
      // Lets go of whatever it has piled up.
      this.begin(newPass(NO_BYTES, Speed.Unknown, true));
      throw error;
    }
  }

  private fieldOf(transfer: Transfer): Field | undefined {
    const limit = this.firstValues.find(([name]) => name === 'UsbMaxXferDecodeSize')?.[1];
    const bytes = transferBytes(transfer, typeof limit === 'number' && limit > 0 ? limit : Infinity);
    if (bytes.length === 0) return undefined;
    const speed = isSuperSpeed(transfer.device) ? Speed.Super : transfer.device.speed;
    const details = this.run(newPass(bytes, speed, true), transfer.setup ? 'RequestDecode' : 'DataDecode');
    if (!details) return undefined;
    const results = TEXT_RESULTS.map((name) => this.text(name)).filter(Boolean);
    const cells = this.program.reached.inMembers.has('PrepareFldsForDlg')
      ? this.run(newPass(bytes, speed, false))
      : undefined;
    const named = new Set(details.fields.map(({ name }) => name));
    const children = [...details.fields, ...(cells?.fields.filter(({ name }) => !named.has(name)) ?? [])];
    const headline = (cells?.headline.length ? cells : details).headline.slice(0, SUMMARY_FIELDS);
    const text = results.join(' ') || headline.map((field) => `${field.name} ${field.text}`.trim()).join(', ');
    return children.length > 0 || text ? { name: this.name, text, children } : undefined;
  }

  /** Each pass starts from the first values, so that a transfer's fields do not depend on what was decoded before. */
  private begin(pass: Pass): void {
    const { instance } = this;
    this.pass = pass;
    for (const [name, value] of this.firstValues) instance.setGlobal(name, value);
    for (const name of instance.outMembers().keys()) instance.outMember(name).value = null;
  }

  private run(pass: Pass, textEntryPoint?: string): FieldRecorder | undefined {
    const { instance } = this;
    this.begin(pass);
    instance.evaluate('[SetFieldByteOrder(0), GetNBits(in.Data, 0, 0)]');
    const answer = instance.getFunction('ProcessData')?.();
    if (answer === DecoderAnswer.Reject || answer === DecoderAnswer.Abort) return undefined;
    for (const name of ['CollectData', 'BuildCellList', textEntryPoint ?? []].flat()) instance.getFunction(name)?.();
    return pass.recorder;
  }

  private text(global: string): string {
    const value = this.instance.getGlobal(global);
    return typeof value === 'string' ? oneLine(value) : '';
  }

  /** Reads at the language's own cursor, so that these readers and NextNBits can be mixed. */
  private read(bitLength: Value, isLittleEndian = false): Value {
    const { instance, pass } = this;
    if (typeof bitLength !== 'number' || bitLength < 0) return null;
    const bitOffset = instance.evaluate('GetBitOffset()') as number;
    let value = instance.evaluate(`NextNBits(${bitLength})`);
    if (typeof value === 'number' && isLittleEndian && !instance.evaluate('GetFieldByteOrder()')) {
      value =
        littleEndian(Uint8Array.of(value >> 24, value >> 16, value >> 8, value), 4 - bitLength / 8, bitLength / 8) | 0;
    }
    pass.recorder.lastRead =
      value === null
        ? { bitLength }
        : { bitOffset, bitLength, value: typeof value === 'number' ? value >>> 0 : undefined };
    return value;
  }

  private functions(): Record<keyof typeof DECODER_MODULES.functions, Builtin> {
    const recording =
      (record: (recorder: FieldRecorder, given: Value[]) => unknown): Builtin =>
      (...given) => {
        // One huge value makes a cell slow, and the language counts it as a single call.
        this.watchdog.poll();
        record(this.pass.recorder, given);
        return null;
      };
    return {
      Complete: () => DecoderAnswer.Complete,
      Pending: () => DecoderAnswer.Pending,
      Reject: () => DecoderAnswer.Reject,
      Abort: () => DecoderAnswer.Abort,
      GetDataByte: () => this.read(8),
      GetDataWord: () => this.read(16, true),
      GetDataDword: () => this.read(32, true),
      NextNBits_: (count) => this.read(count),
      AddPayLoadCell: recording((recorder, cell) => recorder.addCell(cell, recorder.lastRead)),
      AddViewFieldEntry: recording((recorder, entry) => recorder.addEntry(entry)),
      AddCell: recording((recorder, cell) => recorder.addCell(cell)),
      BeginCellBlock: recording((recorder, cell) => recorder.beginBlock(cell)),
      EndCellBlock: recording((recorder) => recorder.endBlock()),
      IsCellBlockExpanded: () => 1,
      AddDataCell: recording((recorder, [data]) => recorder.addData(data)),
      AddSeparator: () => null,
      AddEvent: () => null,
    };
  }

  private members(): Record<keyof typeof DECODER_MODULES.members, MemberReader> {
    return {
      Data: () => this.pass.data,
      DataLength: () => this.pass.data.length,
      DecodeParams: () => new Raw(Uint8Array.of(0, 0, SPEED_CODES[this.pass.speed])),
      PrepareFldsForDlg: () => Number(this.pass.isForDetails),
      Expanded: () => 1,
    };
  }
}

function newPass(bytes: Uint8Array, speed: Speed, isForDetails: boolean): Pass {
  return { data: new Raw(bytes), speed, isForDetails, recorder: new FieldRecorder(bytes) };
}
