/** A trace's verdicts for the terminal, each with what its script had to say. */
import { counted } from '../../common/number-text.ts';
import { printableLine } from '../../report/printable.ts';
import { whyNotApplicable } from '../../report/report.ts';
import { eventName, remarksOn, traceOutline, VERDICTS } from '../../report/wording.ts';
import type { Trace } from '../../trace/trace.ts';
import { scriptName } from '../../vse/script-library.ts';
import { shortPath } from '../short-path.ts';
import { diagnosticText } from '../terminal/diagnostic-text.ts';
import { stdout } from '../terminal/streams.ts';
import { clipped, hanging, indented, paint } from '../terminal/style.ts';
import type { FinishedRun } from './run-output.ts';

const DETAIL_COLUMN = 6;
const SHOWN_MARKERS = 10;
const MOST_REPEATED_WARNINGS = 10;

interface VerdictRow extends FinishedRun {
  /** It gets one line, and its output is not shown. */
  isBrief: boolean;
}

interface Layout {
  verdictWidth: number;
  nameWidth: number;
  /** Trace warnings that stand above the table, and to which each verdict points. */
  sharedWarnings: string[];
}

export async function printVerdictTable(trace: Trace, rows: VerdictRow[]): Promise<void> {
  const { path, warnings, isDamaged } = trace.facts;
  const layout: Layout = {
    verdictWidth: Math.max(...rows.map(({ outcome }) => outcome.verdict.length)),
    nameWidth: Math.max(...rows.map(({ scriptPath }) => scriptName(scriptPath).length)),
    // Damage is spelled out under every verdict, unless the table is too long to read that way.
    sharedWarnings: rows.length > (isDamaged ? MOST_REPEATED_WARNINGS : 1) ? warnings : [],
  };
  const title = paint('strong', printableLine(path === '-' ? 'standard input' : path));
  stdout.post(`${stdout.isUsed ? '\n' : ''}${title}  ${paint('quiet', printableLine(traceOutline(trace)))}\n`);
  for (const warning of layout.sharedWarnings) stdout.post(indented(`warning: ${warning}`, 2, 'warn'));

  const hasOutput = (row: VerdictRow): boolean => !row.isBrief && !row.transcript.output.isEmpty;
  for (const [at, row] of rows.entries()) {
    const gap = at > 0 && (hasOutput(row) || hasOutput(rows[at - 1])) ? '\n' : '';
    stdout.post(gap + verdictText(row, layout));
    if (!row.isBrief) await printDetails(row);
  }
  await stdout.write('');
}

function cautionAbout(warnings: string[]): string {
  if (warnings.length === 0) return '';
  const damage = /damaged at offset \d+/.exec(warnings.join('\n'))?.[0];
  return `[${damage ? `file ${damage}` : counted(warnings.length, 'trace warning')}] `;
}

function verdictText(row: VerdictRow, { verdictWidth, nameWidth, sharedWarnings }: Layout): string {
  const { verdict, description, whyNothingDelivered } = row.outcome;
  const reason = row.isBrief && verdict === 'NOT_APPLICABLE' ? whyNotApplicable(row) : undefined;
  const caution = cautionAbout(sharedWarnings);
  const fit = row.isBrief && !reason ? clipped : hanging;
  const note = fit(caution + (reason ?? description), verdictWidth + nameWidth + 6, 'quiet');
  const name = printableLine(scriptName(row.scriptPath));
  const left = `  ${paint(VERDICTS[verdict].tone, verdict.padEnd(verdictWidth))}  `;
  const remarks = remarksOn(row.outcome)
    .filter(({ message }) => !sharedWarnings.includes(message) && !(reason && message === whyNothingDelivered))
    .map((remark) => diagnosticText(remark, DETAIL_COLUMN));
  return `${left}${note ? `${name.padEnd(nameWidth)}  ${note}` : name}\n${remarks.join('')}`;
}

async function printDetails({ transcript, digest }: FinishedRun): Promise<void> {
  for (const lines of transcript.output.batches()) await stdout.write(indented(lines.join('\n'), DETAIL_COLUMN));
  // Most scripts print a line for each event that they mark.
  const printed = digest.outputLines().join('\n');
  const first = digest.findings().slice(0, SHOWN_MARKERS);
  const lines = first
    .filter(({ event }) => !new RegExp(`${eventName(event)}\\b`, 'i').test(printed))
    .map(({ event, text }) => `Marked ${eventName(event)}: ${text}`);
  const { size } = digest.markers;
  if (size > first.length) lines.push(`${counted(size, 'marker')} in all; --json lists them.`);
  if (transcript.goTo && size === 0) lines.push(`Points to ${eventName(transcript.goTo)}`);
  for (const path of transcript.files) lines.push(`Wrote ${shortPath(path)}`);
  stdout.post(lines.map((line) => indented(line, DETAIL_COLUMN, 'quiet')).join(''));
}
