import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../../engine/testing/scratch.ts';
import { outcomeOf, Run } from '../runs/run.ts';
import { loadLogs, saveLog } from './saved-logs.ts';

function setUp() {
  const [trace, folder] = [scratchFile('a.pcap', 'first capture'), scratchFolder()];
  const save = (scriptPath: string, prepare = (_run: Run) => {}) => {
    const run = new Run(1, trace, scriptPath);
    prepare(run);
    run.log.appendLast([{ text: 'seen \x1b[2J', event: { level: 3, index: 9 } }]);
    run.end(outcomeOf({ verdict: 'PASSED', traceWarnings: ['The file is cut short.'] }));
    return saveLog(run, folder);
  };
  return { trace, folder, save };
}

test('the text states the damage beside the verdict, and holds no escape code', async () => {
  const { folder, save } = setUp();
  await save('/scripts/one.pevs');
  const text = readFileSync(join(folder, 'one.log'), 'utf8');
  expect(text).toContain('Verdict: PASSED\nNote:    The file is cut short.\n\nseen \\x1b[2J\n');
});

test('a run comes back with its cautions and events, until the trace changes', async () => {
  const { trace, folder, save } = setUp();
  await save('/scripts/one.pevs');
  const [run] = (await loadLogs(trace, folder)).runs;
  expect(run.result).toMatchObject({ verdict: 'PASSED', cautions: ['The file is cut short.'] });
  expect(run.log.read(0, 1)[0].event).toEqual({ level: 3, index: 9 });

  writeFileSync(trace, 'another capture');
  expect(await loadLogs(trace, folder)).toEqual({ runs: [], problems: [] });
});

test('a verdict on a capture that was replaced while open does not come back for the new one', async () => {
  const { trace, folder, save } = setUp();
  writeFileSync(trace, 'another capture');
  await save('/scripts/one.pevs', (run) => run.noteOutdatedTrace());
  expect(readFileSync(join(folder, 'one.log'), 'utf8')).toContain('Note:    The capture file has changed');
  expect(await loadLogs(trace, folder)).toEqual({ runs: [], problems: [] });
});

test('a line that holds a Unicode line separator comes back whole', async () => {
  const { trace, folder, save } = setUp();
  await save('/scripts/one.pevs', (run) => run.log.appendLast([{ text: 'a\u2028b' }]));
  expect((await loadLogs(trace, folder)).runs[0].log.read(0, 1)).toEqual([{ text: 'a\u2028b' }]);
});

test.skipIf(process.platform === 'win32')('a link in the place of a log is not followed', async () => {
  const { folder, save } = setUp();
  const other = scratchFile('other.txt', 'mine');
  symlinkSync(other, join(folder, 'one.log'));
  await save('/scripts/one.pevs');
  expect(readFileSync(other, 'utf8')).toBe('mine');
});

test('a rerun replaces its log, and a namesake from another folder gets its own', async () => {
  const { trace, folder, save } = setUp();
  for (const path of ['/a/one.pevs', '/b/one.pevs', '/a/one.pevs', '/b/one.pevs']) await save(path);
  expect(readdirSync(folder)).toHaveLength(4);
  expect((await loadLogs(trace, folder)).runs.map((run) => run.scriptPath).sort()).toEqual([
    '/a/one.pevs',
    '/b/one.pevs',
  ]);
});

test.each([
  ['{"version":2}\n', 'a newer version'],
  ['not JSON', 'JSON'],
  ['', 'it is empty'],
])('the record %j is reported, and is neither loaded nor overwritten', async (content, reason) => {
  const { trace, folder, save } = setUp();
  const record = scratchFile('one.run.jsonl', content, folder);
  expect(await loadLogs(trace, folder)).toEqual({ runs: [], problems: [expect.stringContaining(reason)] });
  await expect(save('/scripts/one.pevs')).rejects.toThrow(reason);
  expect(readFileSync(record, 'utf8')).toBe(content);
});
