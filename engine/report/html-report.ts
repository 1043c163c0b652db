import { counted } from '../common/number-text.ts';
import type { Trace } from '../trace/trace.ts';
import type { Verdict } from '../vse/run-types.ts';
import { scriptName } from '../vse/script-library.ts';
import { timeCharts } from './html-charts.ts';
import { findingsInContext } from './html-findings.ts';
import { STYLE } from './html-style.ts';
import { type Markup, markup } from './markup.ts';
import { type Report, type ReportedRun, whyNotApplicable, worstFirst } from './report.ts';
import { diagnosticLines, remarksOn, SEVERITY_TONES, tallyVerdicts, traceOutline, VERDICTS } from './wording.ts';

const UNFOLDED_OUTPUT_LINES = 40;

interface Section {
  title: string;
  verdicts: Verdict[];
  body: Markup;
}

/** One page that needs no other file, no network and no script. */
export class HtmlReport implements Report {
  private readonly sections: Section[] = [];

  addTrace(trace: Trace, runs: ReportedRun[]): void {
    const skipped = runs.filter((run) => run.outcome.verdict === 'NOT_APPLICABLE');
    const judged = worstFirst(runs.filter((run) => !skipped.includes(run)));
    const body = markup`<p class="quiet">${traceOutline(trace)}</p>
${timeCharts(trace, judged)}
${judged.map((run) => runDetails(trace, run))}
${skipped.length > 0 && markup`<details class="skipped"><summary>${counted(skipped.length, 'script')} did not apply</summary>${skipped.map((run) => runDetails(trace, run))}</details>`}`;
    this.sections.push({ title: trace.facts.path, verdicts: runs.map((run) => run.outcome.verdict), body });
  }

  addError(subject: string, message: string): void {
    const body = markup`<p class="bad"><span class="verdict">ERROR</span>${message}</p>`;
    this.sections.push({ title: subject, verdicts: ['ERROR'], body });
  }

  render(): string {
    const { sections } = this;
    const contents = sections.map(
      ({ title, verdicts }, position) =>
        markup`<tr><td><a href="#trace-${position}">${title}</a></td><td class="tally">${tally(verdicts)}</td></tr>`,
    );
    return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Busproof report${sections.length === 1 && `: ${sections[0].title}`}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>Busproof report</h1><p class="tally">${tally(sections.flatMap((section) => section.verdicts))}</p></header>
${sections.length > 1 && markup`<nav aria-label="Traces"><table>${contents}</table></nav>`}
<main>${sections.map(({ title, body }, position) => markup`<section id="trace-${position}"><h2>${title}</h2>${body}</section>`)}</main>
</body>
</html>
`.text;
  }
}

function tally(verdicts: Verdict[]): Markup[] {
  return tallyVerdicts(verdicts).map(({ tone, text }) => markup`<b class="${tone}">${text}</b> `);
}

function runDetails(trace: Trace, run: ReportedRun): Markup {
  const { scriptPath, outcome, digest } = run;
  const { tone } = VERDICTS[outcome.verdict];
  const reason = outcome.verdict === 'NOT_APPLICABLE' ? whyNotApplicable(run) : undefined;
  const cautions = [...outcome.traceWarnings];
  if (outcome.whyNothingDelivered && !reason) cautions.push(outcome.whyNothingDelivered);
  const remarks = remarksOn(outcome)
    .filter((remark) => !cautions.includes(remark.message))
    .map(
      (remark) => markup`<pre class="${SEVERITY_TONES[remark.severity]}">${diagnosticLines(remark).join('\n')}</pre>`,
    );
  const output = digest.outputLines();
  const isOutputUnfolded = output.length <= UNFOLDED_OUTPUT_LINES;
  return markup`<details class="run"${(tone === 'bad' || tone === 'warn') && markup` open`}>
<summary><span class="verdict ${tone}">${outcome.verdict}</span><b>${scriptName(scriptPath)}</b>
<span><span class="quiet">${reason ?? outcome.description}</span>${cautions.map((text) => markup`<span class="warn caution">${text}</span>`)}</span></summary>
<p class="quiet">${counted(outcome.eventsDelivered, 'event')} examined, ${counted(digest.markers.size, 'marker')}</p>
${remarks}
${findingsInContext(trace, digest)}
${output.length > 0 && markup`<details${isOutputUnfolded && markup` open`}><summary>Output</summary><pre>\n${output.join('\n')}</pre></details>`}
</details>`;
}
