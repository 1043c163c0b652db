import { z } from 'zod';
import type { SignalRole } from '../../engine/capture/usb3/signal-roles.ts';
import { EXPORT_FORMATS, type ExportResult } from '../../engine/export/export-types.ts';
import { type EventRef, Level } from '../../engine/trace/vocabulary.ts';
import type {
  DescriptorNode,
  DeviceNode,
  EventDetails,
  MarkerWindow,
  Place,
  RowWindow,
  Timeline,
  ViewStatus,
} from '../../engine/view/view-types.ts';
import { filePath, request } from '../ipc/request.ts';

const whole = z.int().min(0);
const text = z.string().max(32_768);
const level = z.enum(Level);
const event = z.object({ level, index: whole });
const direction = z.literal([1, -1]);
const range = z.object({ startNs: z.number(), endNs: z.number() });
const filter = z.object({
  hiddenNoise: z.array(z.enum(['sof', 'nak', 'idle', 'link'])),
  hiddenDevices: z.array(whole),
  hiddenEndpoints: z.array(text),
  expression: text,
});
const search = z.union([z.object({ kind: z.enum(['text', 'bytes']), text }), z.object({ kind: z.literal('problem') })]);

const trace = z.object({ id: whole });
const rowRange = trace.extend({ first: whole, count: whole.max(1000) });

/** Passed on to the trace's worker thread, which answers them. */
export const traceQueries = {
  'trace.resumeLoad': request(trace).returns(),
  'trace.setLevel': request(trace.extend({ level })).returns(),
  'trace.setFilter': request(trace.extend({ filter })).returns(),
  'trace.setExpanded': request(trace.extend({ event, isExpanded: z.boolean(), isDeep: z.boolean() })).returns(),
  'trace.collapseAll': request(trace).returns(),
  'trace.rows': request(rowRange).returns<RowWindow>(),
  'trace.locate': request(trace.extend({ event: event.optional() })).returns<Place>(),
  'trace.reveal': request(trace.extend({ event })).returns<Place>(),
  'trace.destination': request(trace.extend({ text })).returns<EventRef>(),
  'trace.find': request(trace.extend({ search, from: event.optional(), direction })).returns<EventRef | undefined>(),
  'trace.cancelFind': request(trace).returns(),
  'trace.details': request(trace.extend({ event })).returns<EventDetails>(),
  'trace.devices': request(trace).returns<DeviceNode[]>(),
  'trace.descriptors': request(trace.extend({ device: whole })).returns<DescriptorNode[]>(),
  'trace.timeline': request(trace.extend({ range, buckets: z.int().min(1).max(8192) })).returns<Timeline>(),
  'trace.pick': request(trace.extend({ range, lane: whole.optional() })).returns<EventRef | undefined>(),
  'trace.markers': request(rowRange.extend({ selected: event.optional() })).returns<MarkerWindow>(),
  'trace.stepMarker': request(trace.extend({ from: event.optional(), direction })).returns<EventRef | undefined>(),
  'trace.setMarker': request(trace.extend({ event, text })).returns(),
  'trace.removeMarker': request(trace.extend({ event, script: text.optional() })).returns(),
  'trace.clearMarkers': request(trace.extend({ script: text.optional() })).returns(),
  'trace.cancelExport': request(trace).returns(),
};

const exporting = trace.extend({
  format: z.enum(EXPORT_FORMATS),
  level,
  isFiltered: z.boolean(),
  endpoint: z.object({ device: whole, endpointAddress: whole }).optional(),
});
export type Exporting = z.output<typeof exporting>;

const opening = trace.extend({
  path: filePath,
  filter,
  signals: z.record(text, text).optional(),
  asksForSignals: z.boolean(),
});
export type Opening = z.output<typeof opening>;

export const traceRequests = {
  ...traceQueries,
  /** The window chooses the id, and so knows it before the first `trace.progress`. */
  'trace.open': request(opening).returns(),
  'trace.close': request(trace).returns(),
  'trace.reloadDecoders': request(trace).returns(),
  'trace.hasChangedOnDisk': request(trace).returns<boolean>(),
  /** Asks where to. There is no result if the user cancels. */
  'trace.export': request(exporting).returns<(ExportResult & { path: string }) | undefined>(),
};

export interface LoadProgress {
  status: 'loading' | 'ready' | 'failed';
  /** Of the file, where its size is known. */
  fraction?: number;
  /** Absent until the first bytes are read. */
  view?: ViewStatus;
  /** Sent once during a load, which then leaves the processors to the window until `trace.resumeLoad`. */
  firstRows?: RowWindow;
  /** Present during an export. */
  exportFraction?: number;
  error?: string;
  /** The load failed for want of the user's choice among these. */
  signalRoles?: SignalRole[];
}

export interface TraceEvents {
  'trace.progress': LoadProgress & { id: number };
}
