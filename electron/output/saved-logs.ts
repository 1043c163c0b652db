/**
 * The logs that are saved automatically. Beside each text file lies a record from which the run can be reloaded:
 * a line of JSON for the result, and then one for each block of output.
 */
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { readdir, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../engine/common/errors.ts';
import { linesOf } from '../../engine/common/lines.ts';
import { VERDICTS } from '../../engine/report/wording.ts';
import { Level } from '../../engine/trace/vocabulary.ts';
import type { Verdict } from '../../engine/vse/run-types.ts';
import { scriptName } from '../../engine/vse/script-library.ts';
import type { Run } from '../runs/run.ts';
import { writeWholeFile } from '../write-file.ts';
import { logText } from './log-text.ts';
import { OutputLog } from './output-log.ts';

const VERSION = 1;
const RECORD_ENDING = '.run.jsonl';

const storedHead = z.object({
  version: z.literal(VERSION),
  /** The trace's size and time of change: a log of an earlier capture of the same name says nothing about this one. */
  traceStamp: z.string(),
  scriptPath: z.string(),
  startedAt: z.number(),
  scriptChangedAt: z.number(),
  result: z.object({
    verdict: z.enum(Object.keys(VERDICTS) as Verdict[]),
    cautions: z.array(z.string()),
    eventsDelivered: z.number(),
    seconds: z.number(),
  }),
});

const storedLines = z.array(
  z.object({
    text: z.string(),
    event: z.object({ level: z.enum(Level), index: z.int().nonnegative() }).optional(),
    severity: z.enum(['error', 'warning', 'info']).optional(),
    source: z.object({ file: z.string(), line: z.int().optional(), column: z.int().optional() }).optional(),
    writtenFile: z.string().optional(),
  }),
);

type SavedRun = z.output<typeof storedHead> & { log: OutputLog };

export function logFolderOf(tracePath: string, logFolder: string): string {
  return resolve(dirname(tracePath), logFolder, `${basename(tracePath)}.logs`);
}

export async function saveLog(run: Run, folder: string): Promise<void> {
  const { scriptPath, startedAt, scriptChangedAt, result } = run.summary();
  const stem = await stemFor(scriptPath, folder);
  const head = storedHead.parse({
    version: VERSION,
    // No file has an empty stamp, so the verdict is never reloaded for the capture that has taken this one's place.
    traceStamp: run.isTraceOutdated ? '' : await stampOf(run.tracePath),
    scriptPath,
    startedAt,
    scriptChangedAt,
    result,
  });
  async function* record(): AsyncGenerator<string> {
    yield `${JSON.stringify(head)}\n`;
    for await (const lines of run.log.stream()) yield `${JSON.stringify(lines)}\n`;
  }
  // Neither an earlier verdict nor a link to some other file may stay under that name.
  await rm(`${stem}.log`, { force: true });
  await writeWholeFile(stem + RECORD_ENDING, record());
  await writeWholeFile(`${stem}.log`, logText(run));
}

export async function loadLogs(tracePath: string, folder: string): Promise<{ runs: SavedRun[]; problems: string[] }> {
  const names = (await readdir(folder).catch(() => [])).filter((name) => name.endsWith(RECORD_ENDING));
  const runs: SavedRun[] = [];
  const problems: string[] = [];
  for (const path of names.map((name) => join(folder, name))) {
    try {
      const head = await readHead(path);
      if (head.traceStamp === (await stampOf(tracePath))) runs.push({ ...head, log: await readLog(path) });
    } catch (error) {
      problems.push(`${path} was not reloaded: ${messageOf(error)}`);
    }
  }
  return { runs, problems };
}

/** The script's name, or that with a suffix if a script of the same name in another folder has taken it. */
async function stemFor(scriptPath: string, folder: string): Promise<string> {
  const plain = join(folder, scriptName(scriptPath));
  const suffixed = `${plain}-${createHash('sha256').update(scriptPath).digest('hex').slice(0, 8)}`;
  for (const stem of [plain, suffixed]) {
    const path = stem + RECORD_ENDING;
    if (!existsSync(path)) return stem;
    const head = await readHead(path).catch((error: unknown) => {
      throw new Error(`The log was not saved, so as not to overwrite ${path}: ${messageOf(error)}`);
    });
    if (head.scriptPath === scriptPath) return stem;
  }
  throw new Error(`The log was not saved, because ${suffixed}.log belongs to another script.`);
}

async function readHead(path: string): Promise<z.output<typeof storedHead>> {
  for await (const head of jsonLines(path)) {
    const { version } = parse(z.object({ version: z.number() }), head);
    if (version > VERSION) throw new Error('a newer version of Busproof wrote it.');
    return parse(storedHead, head);
  }
  throw new Error('it is empty.');
}

async function readLog(path: string): Promise<OutputLog> {
  const log = new OutputLog();
  let isHead = true;
  try {
    for await (const block of jsonLines(path)) {
      if (!isHead) await log.append(parse(storedLines, block));
      isHead = false;
    }
  } catch (error) {
    log.close();
    throw error;
  }
  return log;
}

async function* jsonLines(path: string): AsyncGenerator<unknown> {
  const input = createReadStream(path);
  try {
    for await (const line of linesOf(input)) yield JSON.parse(line);
  } finally {
    input.destroy();
  }
}

function parse<Value>(schema: z.ZodType<Value>, stored: unknown): Value {
  const parsed = schema.safeParse(stored);
  if (!parsed.success) throw new Error('it is not a saved run.');
  return parsed.data;
}

async function stampOf(path: string): Promise<string> {
  const { size, mtimeMs } = await stat(path);
  return `${size}@${mtimeMs}`;
}
