/** The open traces, each in a worker thread of its own. Script runs reach them through this module. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import type { Marker } from '../../engine/trace/markers.ts';
import type { SharedTrace } from '../../engine/trace/trace.ts';
import { emit } from '../ipc/router.ts';
import { presentScriptFolders } from '../settings/stores.ts';
import type { Opening } from './contract.ts';
import { TraceThread } from './trace-thread.ts';

interface OpenTrace {
  path: string;
  stamp: string;
  thread: TraceThread;
  /** Kept, since copying its devices from the thread again for each script would hold this one up. */
  shared?: Promise<SharedTrace>;
}

const traces = new Map<number, OpenTrace>();
const closingListeners: ((id: number) => void | Promise<void>)[] = [];
const closings = new Set<Promise<void>>();
let spare: TraceThread | undefined;

/** Starts the next trace's worker ahead of need, which would otherwise delay its first rows. */
export function prepareThread(): void {
  spare ??= new TraceThread();
}

export function openTrace(opening: Opening): void {
  const { id } = opening;
  if (traces.has(id)) throw new Error(`A trace with the id ${id} is already open.`);
  const thread = spare ?? new TraceThread();
  spare = undefined;
  traces.set(id, { path: opening.path, stamp: stampOf(opening.path), thread });
  thread.onProgress = (progress) => {
    emit('trace.progress', { id, ...progress });
    if (progress.status !== 'loading' && progress.view?.isSettled !== false) prepareThread();
  };
  thread
    .call('open', {
      ...opening,
      spareMarkerFolder: join(app.getPath('userData'), 'markers'),
      decoderFolders: presentScriptFolders(),
    })
    .catch((error: Error) => thread.onProgress({ status: 'failed', error: error.message }));
}

export async function closeTrace(id: number): Promise<void> {
  const trace = traces.get(id);
  if (!trace) return;
  const closing = Promise.allSettled(closingListeners.map(async (listener) => listener(id))).then(() => {
    traces.delete(id);
    return trace.thread.close();
  });
  closings.add(closing);
  await closing;
  closings.delete(closing);
}

export async function closeAllTraces(): Promise<void> {
  await Promise.all([...closings, ...[...traces.keys()].map(closeTrace)]);
}

/** The trace stays open until a returned promise settles. */
export function onTraceClosing(listener: (id: number) => void | Promise<void>): void {
  closingListeners.push(listener);
}

export function threadOf(id: number): TraceThread {
  return traceOf(id).thread;
}

export function tracePath(id: number): string {
  return traceOf(id).path;
}

export function openTracePaths(): string[] {
  return [...traces.values()].map(({ path }) => path);
}

export function hasChangedOnDisk(id: number): boolean {
  return stampOf(tracePath(id)) !== traceOf(id).stamp;
}

/** Waits for the end of the load, and rejects if that fails. */
export async function sharedTrace(id: number): Promise<SharedTrace> {
  const trace = traceOf(id);
  return (trace.shared ??= trace.thread.call('share', undefined));
}

export async function clearScriptMarkers(id: number, script: string): Promise<void> {
  await threadOf(id).call('clearMarkers', { script });
}

export async function addScriptMarkers(id: number, script: string, markers: Marker[]): Promise<void> {
  await threadOf(id).call('addMarkers', { script, markers });
}

function traceOf(id: number): OpenTrace {
  const trace = traces.get(id);
  if (!trace) throw new Error('The trace was closed.');
  return trace;
}

function stampOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path);
    return `${size} ${mtimeMs}`;
  } catch {
    return 'unreadable';
  }
}
