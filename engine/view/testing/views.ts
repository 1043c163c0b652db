import { SAMPLES } from '../../synth/samples.ts';
import { scratchFolder } from '../../testing/scratch.ts';
import { openBytes } from '../../testing/traces.ts';
import type { Trace } from '../../trace/trace.ts';
import { type EventRef, Level } from '../../trace/vocabulary.ts';
import { TraceView } from '../trace-view.ts';
import type { ViewFilter } from '../view-types.ts';

export const NO_FILTER: ViewFilter = { hiddenNoise: [], hiddenDevices: [], hiddenEndpoints: [], expression: '' };
export const QUIET: ViewFilter = { ...NO_FILTER, hiddenNoise: ['sof', 'nak', 'idle', 'link'] };

export const openSample = (fileName: string) => openBytes(SAMPLES.find((one) => one.fileName === fileName)!.build());

export function growingView(trace: Trace, filter = NO_FILTER) {
  return new TraceView(trace, { filter, spareMarkerFolder: scratchFolder(), onChange() {} });
}

export async function viewOf(trace: Trace, level = Level.Transfer, filter = NO_FILTER) {
  const view = growingView(trace, filter);
  view.rows.setLevel(level);
  await view.finishLoading();
  return view;
}

export const rowsOf = (view: TraceView) => view.window(0, Infinity).rows;

export function eventsOf({ rows: { outline } }: TraceView): EventRef[] {
  return Array.from({ length: outline.rowCount }, (_, row) => outline.rowAt(row).event);
}

export const packet = (index: number): EventRef => ({ level: Level.Packet, index });
export const transfer = (index: number): EventRef => ({ level: Level.Transfer, index });
