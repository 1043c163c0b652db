import { printable, printableLine } from '../../report/printable.ts';
import { counted, eventName, remarksOn, tallyVerdicts, traceOutline, VERDICTS } from '../../report/wording.ts';
import type { RunEvent } from '../../runner/runner-types.ts';
import type { Trace } from '../../trace/trace.ts';
import type { Verdict } from '../../vse/run-types.ts';
import { scriptName } from '../../vse/script-library.ts';
import { shortPath } from '../paths.ts';
import { diagnosticText } from '../terminal/diagnostic-text.ts';
import { stdout } from '../terminal/streams.ts';
import { hanging, indented, paint } from '../terminal/style.ts';
import type { Plan, RunOptions } from './plan.ts';
import type { FinishedRun, Problem, RunOutput } from './run-output.ts';
import type { Transcript } from './transcript.ts';

const DETAIL_COLUMN = 6;
const SHOWN_MARKERS = 10;
const WORST_FIRST = Object.keys(VERDICTS);
/** The standard checks have nothing to tell with these verdicts, unless asked. */
const UNREMARKABLE: Verdict[] = ['PASSED', 'NOT_APPLICABLE'];

interface Columns {
  verdict: number;
  name: number;
}

/** The summary for people. */
export class TextOutput implements RunOutput {
  /** A lone run's output appears as it comes, and exactly as the script wrote it. */
  private readonly isLive: boolean;
  private readonly isOverview: boolean;
  private hasHiddenOutput = false;
  private passesWithoutEvents = 0;

  constructor(
    private readonly plan: Plan,
    private readonly options: RunOptions,
  ) {
    this.isLive = plan.runCount === 1;
    this.isOverview = options.script === undefined && !options.verbose;
  }

  async take(events: RunEvent[], transcript: Transcript): Promise<void> {
    if (this.options.quiet) return;
    const lines = events.filter((one) => one.kind === 'report').map(({ text }) => text);
    if (!this.isLive) transcript.output.add(lines);
    else if (lines.length > 0) await stdout.write(printable(`${lines.join('\n')}\n`));
  }

  async addTrace(trace: Trace, runs: FinishedRun[]): Promise<void> {
    const { path, warnings } = trace.facts;
    const title = paint('strong', printableLine(path === '-' ? 'standard input' : path));
    stdout.post(`${stdout.isUsed ? '\n' : ''}${title}  ${paint('quiet', printableLine(traceOutline(trace)))}\n`);
    if (!repeatsWarnings(trace, runs))
      stdout.post(warnings.map((one) => indented(`warning: ${one}`, 2, 'warn')).join(''));

    const columns = {
      verdict: Math.max(...runs.map(({ outcome }) => outcome.verdict.length)),
      name: Math.max(...runs.map(({ scriptPath }) => scriptName(scriptPath).length)),
    };
    // The worst come last, where a reader of the terminal or of a CI log looks first.
    const rank = ({ outcome }: FinishedRun): number => WORST_FIRST.indexOf(outcome.verdict);
    const ordered = this.options.script ? runs : [...runs].sort((left, right) => rank(right) - rank(left));
    let hadDetails = false;
    for (const run of ordered) {
      if (run.outcome.verdict.startsWith('PASSED') && run.outcome.eventsDelivered === 0) this.passesWithoutEvents++;
      const showsOutput = this.showsOutputOf(run);
      const hasDetails = showsOutput && !run.transcript.output.isEmpty;
      stdout.post(`${hadDetails || (hasDetails && run !== ordered[0]) ? '\n' : ''}`);
      stdout.post(this.verdictLine(run, columns, repeatsWarnings(trace, runs) ? 0 : warnings.length));
      stdout.post(this.remarksText(run, repeatsWarnings(trace, runs)));
      if (showsOutput) await printDetails(run);
      hadDetails = hasDetails;
    }
  }

  /** Its message has gone to standard error. */
  async addUnreadTrace(): Promise<void> {}

  async finish(verdicts: Verdict[], problems: Problem[]): Promise<void> {
    if (verdicts.length === 0) return;
    const parts = tallyVerdicts(verdicts).map(({ tone, text }) => paint(tone, text));
    if (problems.length > 0) parts.unshift(paint('bad', counted(problems.length, 'error')));
    const traces = this.plan.work.length > 1 ? `${counted(this.plan.work.length, 'trace')}, ` : '';
    const lines = [`${parts.join(', ')}  ${paint('quiet', `(${traces}${process.uptime().toFixed(1)} s)`)}`];
    if (verdicts.every((one) => one === 'NOT_APPLICABLE'))
      lines.push(paint('warn', 'No script had anything to check.'));
    if (this.passesWithoutEvents > 0) {
      lines.push(paint('warn', `${counted(this.passesWithoutEvents, 'script')} passed without seeing any event.`));
    }
    if (this.hasHiddenOutput) lines.push(paint('quiet', 'Add --verbose to see the output of every check.'));
    await stdout.write(`\n${lines.join('\n')}\n`);
  }

  private showsOutputOf({ outcome, transcript }: FinishedRun): boolean {
    if (this.options.quiet) return false;
    if (!this.isOverview || !UNREMARKABLE.includes(outcome.verdict)) return true;
    this.hasHiddenOutput ||= !transcript.output.isEmpty;
    return false;
  }

  private verdictLine({ scriptPath, outcome, digest }: FinishedRun, columns: Columns, warningCount: number): string {
    const { verdict, description, whyNothingDelivered } = outcome;
    const reason =
      this.isOverview && verdict === 'NOT_APPLICABLE' && (digest.outputLines().at(-1) ?? whyNothingDelivered);
    const name = printableLine(scriptName(scriptPath));
    const caution = warningCount > 0 ? `[${counted(warningCount, 'trace warning')}] ` : '';
    const note = hanging(caution + (reason || description), columns.verdict + columns.name + 6, 'quiet');
    const left = `  ${paint(VERDICTS[verdict].tone, verdict.padEnd(columns.verdict))}  `;
    return `${left}${note ? `${name.padEnd(columns.name)}  ${note}` : name}\n`;
  }

  private remarksText({ outcome }: FinishedRun, includesTraceWarnings: boolean): string {
    const isExplained = this.isOverview && outcome.verdict === 'NOT_APPLICABLE';
    return remarksOn(outcome)
      .filter(({ message }) => includesTraceWarnings || !outcome.traceWarnings.includes(message))
      .filter(({ message }) => !isExplained || message !== outcome.whyNothingDelivered)
      .map((remark) => diagnosticText(remark, DETAIL_COLUMN))
      .join('');
  }
}

/** Damage is spelled out under every verdict. Other warnings are given once, and each verdict points to them. */
function repeatsWarnings(trace: Trace, runs: FinishedRun[]): boolean {
  return trace.facts.isDamaged || runs.length === 1;
}

async function printDetails({ transcript, digest }: FinishedRun): Promise<void> {
  for (const lines of transcript.output.batches()) await stdout.write(indented(lines.join('\n'), DETAIL_COLUMN));
  // Most scripts print what they mark.
  const printed = digest.outputLines().join('\n');
  const first = digest.findings().slice(0, SHOWN_MARKERS);
  const unprinted = first.filter(({ text }) => text === '' || !printed.includes(text));
  const lines = unprinted.map(({ event, text }) => `Marked ${eventName(event)}: ${text}`);
  if (digest.markers.size > first.length)
    lines.push(`${counted(digest.markers.size, 'marker')}; --json lists them all.`);
  if (transcript.goTo && first.length === 0) lines.push(`Points to ${eventName(transcript.goTo)}`);
  for (const path of transcript.files) lines.push(`Wrote ${shortPath(path)}`);
  await stdout.write(lines.map((line) => indented(line, DETAIL_COLUMN, 'quiet')).join(''));
}
