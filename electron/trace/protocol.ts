/** The messages between the main thread and a trace's worker. */
import type { z } from 'zod';
import type { ExportResult } from '../../engine/export/export-types.ts';
import type { Marker } from '../../engine/trace/markers.ts';
import type { SharedTrace } from '../../engine/trace/trace.ts';
import type { Exporting, LoadProgress, Opening, traceQueries } from './contract.ts';

type Queries = typeof traceQueries;
export type QueryName = keyof Queries;

/** The window's queries, and the main thread's own calls. */
type Calls = { [Name in QueryName]: { args: z.output<Queries[Name]['schema']>; result: Queries[Name]['result'] } } & {
  open: { args: Opening & { spareMarkerFolder: string; decoderFolders: string[] }; result: void };
  /** This and the next three wait for the end of the load, and so keep their order. */
  share: { args: void; result: SharedTrace };
  addMarkers: { args: { script: string; markers: Marker[] }; result: void };
  loadDecoders: { args: string[]; result: void };
  clearMarkers: { args: { script: string }; result: void };
  /** No result if it is cancelled. */
  export: { args: Exporting & { path: string }; result: ExportResult | undefined };
  close: { args: void; result: void };
};

export type CallName = keyof Calls;
export type CallArguments<Name extends CallName> = Calls[Name]['args'];
export type CallResult<Name extends CallName> = Calls[Name]['result'];
export type Answers = {
  [Name in CallName]: (args: CallArguments<Name>) => CallResult<Name> | Promise<CallResult<Name>>;
};

export interface Call {
  serial: number;
  name: CallName;
  args: unknown;
}

export type WorkerMessage =
  { serial: number; value: unknown } | { serial: number; error: string } | { progress: LoadProgress };
