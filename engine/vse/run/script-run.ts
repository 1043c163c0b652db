/** The life cycle of one script over one trace. */
import type { Instance } from '../../csl/embedding.ts';
import { fromData } from '../../csl/values/data.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { timeOf } from '../../trace/times.ts';
import type { Trace } from '../../trace/trace.ts';
import { CRC_ERRORS, type EventRef, Level } from '../../trace/vocabulary.ts';
import type { RunContext } from '../builtins/implementation.ts';
import { compareTimes } from '../builtins/time-values.ts';
import { EventCursor } from '../events/event-cursor.ts';
import { EventWalk } from '../events/event-walk.ts';
import { Filters } from '../events/filters.ts';
import { bindFamilies, RUN_FAMILIES } from '../families.ts';
import { OutputFiles } from '../files/output-files.ts';
import { WritePolicy } from '../files/write-policy.ts';
import type { Host } from '../host.ts';
import type { RunOptions, RunResult, ScriptControl, Verdict } from '../run-types.ts';
import { type DiagnosticLog, fromCompiler, fromThrown } from './diagnostics.ts';
import type { LoadedProgram } from './load-program.ts';
import { whyNothingDelivered } from './nothing-delivered.ts';
import { RunStopped } from './run-stopped.ts';
import { noSuchGlobal, scriptControl } from './script-control.ts';
import { ResultCell } from './verdict.ts';

const EVENTS_BETWEEN_POLLS = 256;
const PROGRESS_INTERVAL_MS = 100;

type Outcome = Omit<RunResult, 'diagnostics' | 'traceWarnings'>;

export class ScriptRun implements RunContext {
  readonly event: EventCursor;
  readonly filters = new Filters();
  readonly files: OutputFiles;
  readonly scriptPath: string;
  isDisplayOnly = false;

  private readonly instance: Instance;
  private readonly control: ScriptControl;
  private readonly result: ResultCell;
  private readonly walk: EventWalk;
  private isWalking = false;
  private delivered = 0;
  private withheldForCrc = 0;
  private nextProgressAt = Date.now() + PROGRESS_INTERVAL_MS;

  /** Throws if `settings.globals` does not suit the script. */
  constructor(
    readonly trace: Trace,
    private readonly program: LoadedProgram,
    readonly host: Host,
    readonly settings: RunOptions,
    private readonly log: DiagnosticLog,
  ) {
    this.scriptPath = program.files[0];
    this.event = new EventCursor(trace);
    this.walk = new EventWalk(trace, this.filters, () => this.poll());
    const ownFiles = [trace.facts.path, trace.bytes.source.path, ...program.files];
    this.files = new OutputFiles(new WritePolicy(settings, ownFiles, host), host);

    const overrides = new Map(Object.entries(settings.globals ?? {}).map(([name, value]) => [name, fromData(value)]));
    for (const name of overrides.keys()) if (!program.globals.has(name)) throw noSuchGlobal(program.globals, name);
    this.instance = program.instantiate({
      ...bindFamilies(RUN_FAMILIES, this),
      overrides,
      poll: () => this.poll(),
      onWarning: (warning) => log.add(fromCompiler(warning), this.currentEvent()),
      onTrace: (text) => this.note(`Trace: ${text.trimEnd()}`),
      onStatement: (location, depth, firstOnLine) => {
        if (settings.onStatement?.(location, depth, this.control, firstOnLine) === 'stop') throw new RunStopped();
      },
      onFailure: settings.onFailure,
    });
    this.result = new ResultCell(this.instance.outMember('Result'));
    this.control = scriptControl(program, this.instance, this);
  }

  currentEvent(): EventRef | undefined {
    return this.isWalking ? this.event.ref() : undefined;
  }

  warn(code: string, message: string): void {
    this.instance.warn(code, message);
  }

  note(message: string): void {
    this.log.note(message, this.currentEvent());
  }

  poll(): void {
    if (this.host.shouldStop()) throw new RunStopped();
    if (Date.now() < this.nextProgressAt) return;
    this.nextProgressAt = Date.now() + PROGRESS_INTERVAL_MS;
    // What has been written survives even if this thread is ended from outside.
    this.files.flush();
    this.host.progress({ fraction: this.walk.fraction(), eventsDelivered: this.delivered });
  }

  perform(): Outcome {
    let outcome: Outcome;
    try {
      this.instance.initialise();
      this.settings.onStart?.(this.control);
      outcome = this.settings.initialiseOnly ? this.outcome('DONE') : this.callHandlers();
    } catch (error) {
      if (!(error instanceof RunStopped)) this.log.add(fromThrown(error), this.currentEvent());
      outcome = this.outcome('STOPPED');
    }
    this.files.closeAll((error) => this.log.add(fromThrown(error)));
    return this.log.hasErrors ? { ...outcome, verdict: 'ERROR' } : outcome;
  }

  private callHandlers(): Outcome {
    const { instance, trace, filters } = this;
    this.poll();
    instance.getFunction('OnStartScript')?.();
    this.result.keepAsDefault();
    this.deliverEvents();
    const why = this.delivered === 0 ? whyNothingDelivered(trace, filters, this.withheldForCrc) : undefined;
    this.noteWhatWasMissed();
    const hasFailed = this.result.endsWalk && this.result.verdict === 'FAILED';
    instance.getFunction('OnFinishScript')?.();
    const outcome = { ...this.outcome(this.verdict()), ...(why && { whyNothingDelivered: why }) };
    if (hasFailed && outcome.verdict !== 'FAILED') this.warnOfOverruledFailure(outcome.verdict);
    instance.getFunction('OnResetScript')?.();
    return outcome;
  }

  private deliverEvents(): void {
    const { walk, event, result } = this;
    const processEvent = this.instance.getFunction('ProcessEvent') as () => unknown;
    this.isWalking = true;
    for (let untilPoll = EVENTS_BETWEEN_POLLS; walk.next();) {
      if (--untilPoll === 0) {
        untilPoll = EVENTS_BETWEEN_POLLS;
        this.poll();
      }
      if (this.withholds(walk.level, walk.index)) continue;
      event.moveTo(walk.level, walk.index);
      this.delivered++;
      processEvent();
      if (result.endsWalk) break;
    }
    this.isWalking = false;
  }

  /** The two filters that are applied after the scan: Sleep, and bad CRCs, which are counted. */
  private withholds(level: Level, index: number): boolean {
    const { trace, filters } = this;
    if (filters.asleepUntil !== undefined) {
      if (compareTimes(timeOf(trace, level, index), filters.asleepUntil) <= 0) return true;
      filters.asleepUntil = undefined;
    }
    if (level !== Level.Packet || filters.sendsBadCrc) return false;
    if ((trace.packets.chunkOf(index).errors[index & ROW_MASK] & CRC_ERRORS) === 0) return false;
    this.withheldForCrc++;
    return true;
  }

  private noteWhatWasMissed(): void {
    const { levelsWalked } = this.walk;
    if (this.withheldForCrc > 0) {
      this.note(`${this.withheldForCrc} packet(s) with a bad CRC were withheld. SendPktsWithBadCRC() sends them.`);
    }
    if (this.delivered === 0) return;
    if (this.trace.packets.count === 0 && [...levelsWalked].some((level) => level !== Level.Transfer)) {
      this.note('The script got only transfers: a host-side capture has no packets or transactions.');
    }
    const { blindSpots } = this.program;
    for (const note of [
      ...blindSpots.faultsHiddenBy(this.trace.facts),
      ...blindSpots.membersNeverPresent(levelsWalked),
    ]) {
      this.log.add(fromCompiler(note));
    }
  }

  private warnOfOverruledFailure(verdict: Verdict): void {
    const cause = this.isDisplayOnly ? 'the script is for display only' : 'OnFinishScript set another result';
    const message = `ProcessEvent ended the run with FAILED, but ${cause}, so the verdict is ${verdict}.`;
    this.log.add({ severity: this.isDisplayOnly ? 'info' : 'warning', message }, this.event.ref());
  }

  private verdict(): Verdict {
    if (this.isDisplayOnly) return 'DONE';
    const { verdict, isUntouched } = this.result;
    if (verdict) return verdict;
    if (isUntouched) {
      const advice = 'Call ScriptPassed(), or ScriptForDisplayOnly() if it only reports.';
      this.log.add({ severity: 'info', message: `The script set no result, which counts as FAILED. ${advice}` });
    } else {
      const message = 'out.Result is not one of the _VERIFICATION_ constants, which counts as FAILED.';
      this.log.add({ severity: 'warning', message });
    }
    return 'FAILED';
  }

  private outcome(verdict: Verdict): Outcome {
    const description = this.instance.getGlobal('DecoderDesc');
    return {
      verdict,
      description: typeof description === 'string' ? description : '',
      eventsDelivered: this.delivered,
      globals: this.settings.wantsGlobals === false ? {} : this.control.globals(),
    };
  }
}
