import type { Trace } from '../trace/trace.ts';
import type { Verdict } from '../vse/run-types.ts';
import { scriptName } from '../vse/script-library.ts';
import { type Markup, markup } from './markup.ts';
import { type Report, type ReportedRun, whyNotApplicable } from './report.ts';
import { diagnosticLines, remarksOn } from './wording.ts';

interface TestCase {
  verdict: Verdict;
  seconds: number;
  element: Markup;
}

/** JUnit XML: a suite for each trace, and a case for each script. */
export class JUnitReport implements Report {
  private readonly suites: { name: string; cases: TestCase[] }[] = [];

  addTrace(trace: Trace, runs: ReportedRun[]): void {
    const name = trace.facts.path;
    this.suites.push({ name, cases: runs.map((run) => testCase(name, run)) });
  }

  addError(subject: string, message: string): void {
    const element = markup`    <testcase name="${subject}" classname="${subject}" time="0">
      <error type="ERROR" message="${message}">${message}</error>
    </testcase>\n`;
    this.suites.push({ name: subject, cases: [{ verdict: 'ERROR', seconds: 0, element }] });
  }

  render(): string {
    const suites = this.suites.map(
      ({ name, cases }) =>
        markup`  <testsuite name="${name}" ${totals(cases)}>\n${cases.map((one) => one.element)}  </testsuite>\n`,
    );
    const all = totals(this.suites.flatMap((suite) => suite.cases));
    return markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="Busproof" ${all}>\n${suites}</testsuites>\n`
      .text;
  }
}

function totals(cases: TestCase[]): Markup {
  const count = (...verdicts: Verdict[]): number => cases.filter((one) => verdicts.includes(one.verdict)).length;
  const time = cases.reduce((sum, one) => sum + one.seconds, 0).toFixed(3);
  const problems = markup`failures="${count('FAILED')}" errors="${count('ERROR', 'STOPPED')}"`;
  return markup`tests="${cases.length}" ${problems} skipped="${count('NOT_APPLICABLE')}" time="${time}"`;
}

function testCase(traceName: string, run: ReportedRun): TestCase {
  const { scriptPath, outcome, digest } = run;
  const { verdict, seconds } = outcome;
  const remarks = remarksOn(outcome).flatMap((remark) => diagnosticLines(remark));
  const output = digest.outputLines();
  const children = [
    markup`<properties><property name="verdict" value="${verdict}"/></properties>`,
    problemElement(run, remarks, output),
    output.length > 0 && markup`<system-out>${output.join('\n')}</system-out>`,
    remarks.length > 0 && markup`<system-err>${remarks.join('\n')}</system-err>`,
  ].map((child) => child && markup`      ${child}\n`);
  const names = markup`name="${scriptName(scriptPath)}" classname="${traceName}" file="${scriptPath}"`;
  const element = markup`    <testcase ${names} time="${seconds.toFixed(3)}">\n${children}    </testcase>\n`;
  return { verdict, seconds, element };
}

function problemElement(run: ReportedRun, remarks: string[], output: string[]): Markup | undefined {
  const { outcome, digest } = run;
  const findings = digest.findingLines();
  switch (outcome.verdict) {
    case 'FAILED': {
      const seen = findings.length > 0 ? findings : output;
      const message = seen.find((line) => line.trim() !== '') ?? outcome.whyNothingDelivered ?? 'The script failed.';
      return markup`<failure type="FAILED" message="${message}">${[...seen, ...remarks].join('\n')}</failure>`;
    }
    case 'ERROR':
    case 'STOPPED': {
      const cause = outcome.diagnostics.find((one) => one.severity === 'error');
      const message = cause?.message ?? 'The run was stopped before its verdict.';
      return markup`<error type="${outcome.verdict}" message="${message}">${remarks.join('\n')}</error>`;
    }
    case 'NOT_APPLICABLE':
      return markup`<skipped message="${whyNotApplicable(run) ?? 'Not applicable.'}"/>`;
    default:
      return undefined;
  }
}
