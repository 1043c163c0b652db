import { extname } from 'node:path';
import { Selection } from '../capture/write/selection.ts';
import { EVENTS_PER_STEP, type Steps, type Written } from '../capture/write/steps.ts';
import { writePcapng } from '../capture/write/write-pcapng.ts';
import { runInSlices } from '../common/slices.ts';
import type { Output } from '../common/write-buffer.ts';
import type { Trace } from '../trace/trace.ts';
import { Level, LEVEL_NAMES } from '../trace/vocabulary.ts';
import { BusFaultMarks } from '../view/bus-fault-marks.ts';
import { builtInDecoder } from '../view/row-text.ts';
import { eventRowOf } from './event-row.ts';
import { ExportFile } from './export-file.ts';
import { ExportError, type ExportFormat, type ExportOptions, type ExportResult } from './export-types.ts';
import { refuseProtectedFile } from './protected-files.ts';
import { CSV, JSON_LINES, type RowFormat } from './row-formats.ts';
import { writePayload } from './write-payload.ts';

const PROGRESS_INTERVAL_MS = 50;
const TEXT_BATCH_CHARACTERS = 64 * 1024;

const FORMAT_OF_EXTENSION = new Map<string, ExportFormat>([
  ['.pcapng', 'pcapng'],
  ['.csv', 'csv'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.bin', 'payload'],
]);

/** Streams the trace to a file, or with `-` to standard output. After a failure or an abort the file is as it was. */
export async function exportTrace(trace: Trace, path: string, options: ExportOptions = {}): Promise<ExportResult> {
  const format = options.format ?? (options.endpoint ? 'payload' : formatOfName(path));
  const level = options.level ?? defaultLevelOf(trace);
  refuseProtectedFile(trace, path);
  const file = new ExportFile(path);
  try {
    const steps = write(trace, { ...options, format, level }, (bytes) => file.write(bytes));
    const { events, warnings } = await finish(steps, options);
    file.commit();
    options.onProgress?.(1);
    if (events === 0) warnings.push(whyEmpty(trace, format, level, options));
    return { format, events, bytes: file.bytesWritten, warnings };
  } catch (error) {
    file.discard();
    throw error;
  }
}

export function defaultLevelOf(trace: Trace): Level {
  return trace.facts.isHostSide && trace.packets.count === 0 ? Level.Transfer : Level.Packet;
}

function formatOfName(path: string): ExportFormat {
  const format = FORMAT_OF_EXTENSION.get(extname(path).toLowerCase());
  if (format) return format;
  throw new ExportError(
    `The name ${path} does not tell the format. End it in .pcapng, .csv or .jsonl, or state the format.`,
  );
}

type Request = ExportOptions & { format: ExportFormat; level: Level };

function* write(trace: Trace, request: Request, output: Output): Steps<Written> {
  const { format, level, includes, endpoint } = request;
  if (format === 'csv') return yield* writeRows(trace, request, CSV, output);
  if (format === 'jsonl') return yield* writeRows(trace, request, JSON_LINES, output);
  const selection = includes && (yield* select(trace, level, includes));
  return yield* format === 'pcapng'
    ? writePcapng(trace, selection, output)
    : writePayload(trace, endpoint, selection, output);
}

function* select(trace: Trace, level: Level, includes: (index: number) => boolean): Steps<Selection> {
  const selection = new Selection(trace);
  for (let index = 0, count = trace.count(level); index < count; index++) {
    if (includes(index)) selection.add({ level, index });
    if (index % EVENTS_PER_STEP === 0) yield 0;
  }
  return selection;
}

function* writeRows(trace: Trace, request: Request, format: RowFormat, output: Output): Steps<Written> {
  const { level, includes, decoder = builtInDecoder(trace) } = request;
  const faults = new BusFaultMarks(trace);
  while (faults.step()) yield 0;
  let text = format.heading(level);
  let events = 0;
  for (let index = 0, count = trace.count(level); index < count; index++) {
    // A user's decoder may take long over each transfer.
    if (level === Level.Transfer || index % EVENTS_PER_STEP === 0) yield index / count;
    if (includes && !includes(index)) continue;
    events++;
    text += format.line(eventRowOf(trace, { level, index }, decoder, faults), level);
    if (text.length < TEXT_BATCH_CHARACTERS) continue;
    output(Buffer.from(text));
    text = '';
  }
  output(Buffer.from(text));
  return { events, warnings: [] };
}

async function finish(steps: Steps<Written>, { signal, onProgress }: ExportOptions): Promise<Written> {
  let written: Written = { events: 0, warnings: [] };
  let nextReport = 0;
  await runInSlices(() => {
    signal?.throwIfAborted();
    const step = steps.next();
    if (step.done) written = step.value;
    else if (performance.now() >= nextReport) {
      onProgress?.(step.value);
      nextReport = performance.now() + PROGRESS_INTERVAL_MS;
    }
    return !step.done;
  });
  return written;
}

function whyEmpty(trace: Trace, format: ExportFormat, level: Level, { includes }: ExportOptions): string {
  if (format === 'payload') return 'The file is empty: no data of that endpoint was found.';
  if (includes && trace.count(level) > 0) return 'The file holds no events: the filter matches none.';
  const hint = trace.facts.isHostSide && level !== Level.Transfer ? ' A host-side capture has only transfers.' : '';
  return `The file holds no events: the trace has no ${LEVEL_NAMES[level]}s.${hint}`;
}
