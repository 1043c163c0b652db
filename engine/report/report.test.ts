import { spawnSync } from 'node:child_process';
import { expect, it, onTestFinished } from 'vitest';
import { pollingCapture } from '../cli/testing/workspace.ts';
import { openTrace } from '../load/open-trace.ts';
import { hasPython, PYTHON } from '../testing/programs.ts';
import { scratchFile } from '../testing/scratch.ts';
import { HtmlReport } from './html-report.ts';
import { JUnitReport } from './junit-report.ts';
import { MarkerTally } from './marker-tally.ts';
import { RunDigest } from './run-digest.ts';

const STALL = { level: 0, index: 5 };

async function stallTrace(polls = 4) {
  const trace = await openTrace(scratchFile('a&b.pcap', pollingCapture(polls, [2])));
  onTestFinished(() => trace.close());
  return trace;
}

function reportedRun(trace, verdict, events = []) {
  const digest = new RunDigest(trace);
  digest.add(events);
  const outcome = { verdict, description: '', eventsDelivered: 8, diagnostics: [], traceWarnings: [], seconds: 0.5 };
  return { scriptPath: `${verdict.toLowerCase()}.pevs`, outcome, digest };
}

it.skipIf(!hasPython)("writes JUnit that Python's XML parser reads, whatever the text", async () => {
  const trace = await stallTrace();
  const events = [{ kind: 'mark', event: STALL, text: '<a b="c">&\0\ud800\uffff' }];
  const verdicts = ['PASSED', 'PASSED_WARNING', 'DONE', 'FAILED', 'NOT_APPLICABLE', 'ERROR', 'STOPPED'];
  const report = new JUnitReport();
  report.addTrace(
    trace,
    verdicts.map((verdict) => reportedRun(trace, verdict, events)),
  );
  const reader = `import sys, json, xml.etree.ElementTree as tree
root = tree.parse(sys.stdin.buffer).getroot()
cases = [[child.tag for child in case if child.tag != "properties"] for case in root.iter("testcase")]
print(json.dumps([root.attrib, cases, root.find(".//failure").get("message")]))`;
  const { stdout } = spawnSync(PYTHON, ['-c', reader], { input: report.render(), encoding: 'utf8' });
  expect(JSON.parse(stdout)).toEqual([
    { name: 'Busproof', tests: '7', failures: '1', errors: '2', skipped: '1', time: '3.500' },
    [[], [], [], ['failure'], ['skipped'], ['error'], ['error']],
    'packet 5: <a b="c">&\\x00\\ud800\\uffff',
  ]);
});

it('shows a finding among its neighbours and on a chart, in a page that loads nothing', async () => {
  const trace = await stallTrace();
  const report = new HtmlReport();
  report.addTrace(trace, [
    reportedRun(trace, 'PASSED'),
    reportedRun(trace, 'FAILED', [{ kind: 'mark', event: STALL, text: 'no' }]),
  ]);
  const page = report.render();
  expect(page.match(/(?<=<td>packet )\d+/g)).toEqual(['2', '3', '4', '5', '6', '7']);
  expect(page).toMatch(/class="marked"[^>]*>\s*<td>packet 5<.*STALL/);
  expect(page).toContain('aria-label="failed over time"');
  expect(page.indexOf('>FAILED<')).toBeLessThan(page.indexOf('>PASSED<'));
  expect(page).not.toMatch(/<script|<link|src=|url\(|href="[^#]/);
});

it('keeps the start and the end of long output, and counts the rest', async () => {
  const digest = new RunDigest(await stallTrace());
  digest.add(Array.from({ length: 1350 }, (_, line) => ({ kind: 'report', text: String(line) })));
  const lines = digest.outputLines();
  expect(lines.slice(999, 1002)).toEqual(['999', '[150 lines left out of this report]', '1150']);
  expect(lines.at(-1)).toBe('1349');
});

it('keeps 100 findings and 2,000 characters of a text, and counts the rest', async () => {
  const digest = new RunDigest(await stallTrace(60));
  const text = 'x'.repeat(2003);
  digest.add(Array.from({ length: 102 }, (_, index) => ({ kind: 'mark', event: { level: 0, index }, text })));
  digest.add([{ kind: 'report', text }]);
  const kept = `${'x'.repeat(2000)} [3 more characters]`;
  expect(digest.findingLines().slice(99)).toEqual([`packet 99: ${kept}`, 'and 2 more markers']);
  expect(digest.outputLines()).toEqual([kept]);
});

it('finds the last mark on an event, however often it was marked', async () => {
  const tally = new MarkerTally(await stallTrace());
  const marks = [{ level: 1, index: 0 }, ...Array(600).fill(STALL), { level: 0, index: 0 }];
  for (const mark of marks) tally.add(mark);
  const isLast = tally.lastMarkTest();
  expect(marks.flatMap((mark, at) => (isLast(mark) ? [at] : []))).toEqual([0, 600, 601]);
  expect(tally.size).toBe(3);
});
