import { counted } from '../../common/number-text.ts';
import { printable, printableLine } from '../../report/printable.ts';
import { worstFirst } from '../../report/report.ts';
import { tallyVerdicts } from '../../report/wording.ts';
import type { RunEvent } from '../../runner/runner-types.ts';
import type { Trace } from '../../trace/trace.ts';
import type { Verdict } from '../../vse/run-types.ts';
import { nameOfInput } from '../../load/input.ts';
import { stdout } from '../terminal/streams.ts';
import { paint } from '../terminal/style.ts';
import type { Plan, RunOptions } from './plan.ts';
import type { FinishedRun, Problem, RunOutput } from './run-output.ts';
import { hasJudgedNothing, isStandardCheck } from './standard-runs.ts';
import type { Transcript } from './transcript.ts';
import { printVerdictTable } from './verdict-table.ts';

/** With these verdicts a standard check has nothing to tell, unless asked. */
const UNREMARKABLE: Verdict[] = ['PASSED', 'NOT_APPLICABLE'];

/** The summary for people. */
export class TextOutput implements RunOutput {
  /** A lone run's output appears as it comes, and exactly as the script wrote it. */
  private readonly isLive: boolean;
  /** Several standard checks run, so the reader wants to see what is wrong rather than all that was printed. */
  private readonly isOverview: boolean;
  private hasHiddenOutput = false;
  private passesWithoutEvents = 0;
  private readonly unjudgedTraces: string[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly options: RunOptions,
  ) {
    this.isLive = plan.runCount === 1;
    this.isOverview = plan.scripts.filter(isStandardCheck).length > 1;
  }

  async take(events: RunEvent[], transcript: Transcript): Promise<void> {
    if (this.options.quiet) return;
    const lines = events.filter((one) => one.kind === 'report').map(({ text }) => text);
    if (!this.isLive) transcript.output.add(lines);
    else if (lines.length > 0) await stdout.write(printable(`${lines.join('\n')}\n`));
  }

  addTrace(trace: Trace, runs: FinishedRun[]): Promise<void> {
    if (hasJudgedNothing(runs)) this.unjudgedTraces.push(nameOfInput(trace.facts.path));
    // The worst come last, where a reader of the terminal or of a CI log looks first.
    const ordered = this.isOverview ? worstFirst([...runs].reverse()).reverse() : runs;
    const rows = ordered.map((run) => ({ ...run, isBrief: this.isBrief(run) }));
    for (const { isBrief, transcript, outcome } of rows) {
      this.hasHiddenOutput ||= isBrief && !transcript.output.isEmpty;
      if (outcome.verdict.startsWith('PASSED') && outcome.eventsDelivered === 0) this.passesWithoutEvents++;
    }
    return printVerdictTable(trace, rows);
  }

  /** Its message has gone to standard error. */
  async addUnreadTrace(): Promise<void> {}

  async finish(verdicts: Verdict[], problems: Problem[]): Promise<void> {
    if (verdicts.length === 0) return;
    const parts = tallyVerdicts(verdicts).map(({ tone, text }) => paint(tone, text));
    if (problems.length > 0) parts.unshift(paint('bad', counted(problems.length, 'error')));
    const traces = this.plan.work.length > 1 ? `${counted(this.plan.work.length, 'trace')}, ` : '';
    const lines = [
      `${parts.join(', ')}  ${paint('quiet', `(${traces}${process.uptime().toFixed(1)} s)`)}`,
      this.unjudgedTraces.length > 0 &&
        paint('warn', `No script had anything to check in ${printableLine(this.unjudgedTraces.join(', '))}.`),
      this.passesWithoutEvents > 0 &&
        paint('warn', `${counted(this.passesWithoutEvents, 'script')} passed without seeing any event.`),
      this.hasHiddenOutput && paint('quiet', 'Add --verbose to see the output of every check.'),
    ];
    await stdout.write(`\n${lines.filter(Boolean).join('\n')}\n`);
  }

  private isBrief({ scriptPath, outcome }: FinishedRun): boolean {
    if (this.options.quiet) return true;
    const isRoutine = isStandardCheck(scriptPath) && UNREMARKABLE.includes(outcome.verdict);
    return this.isOverview && isRoutine && !this.options.verbose;
  }
}
