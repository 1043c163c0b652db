/** What the trace view asks for and is told. Plain data, so that it crosses threads and processes. */
import type { TraceTime } from '../trace/trace-time.ts';
import type { TraceFacts } from '../trace/trace.ts';
import type { EventRef, Level } from '../trace/vocabulary.ts';
import type { Field } from '../usb/field.ts';

/** Decides a label's colour. */
export type Tone = 'setup' | 'in' | 'out' | 'data' | 'good' | 'wait' | 'bad' | 'bus' | 'quiet';

export interface Label {
  text: string;
  tone: Tone;
}

export interface RowText {
  /** What it is: `SETUP`, `DATA1`, `Bulk IN`. */
  kind: Label;
  /** Address and endpoint, as `4.1`. */
  target: string;
  summary: string;
  /** The first payload bytes in hex, where the summary does not decode them. */
  preview: string;
  /** Payload bytes. Absent where the event cannot have any. */
  length?: number;
  /** How it ended: `ACK`, `STALL`, `Cancelled`. */
  outcome?: Label;
  problems: string[];
}

export interface Row extends RowText {
  event: EventRef;
  time: TraceTime;
  /** Since the row above. */
  deltaNs: number;
  depth: number;
  /** The row that it lies in. */
  parent?: EventRef;
  /** Among its siblings, from 0. */
  position: number;
  siblingCount: number;
  /** Absent when it has no children. */
  isExpanded?: boolean;
  /** The filter hides it; it is shown because a jump led to it. */
  isRevealed: boolean;
  markers: { script?: string; text: string }[];
  /** It, or an event inside it, has a marker. */
  holdsMarker: boolean;
  endpoint?: EndpointRef;
}

export type Noise = 'sof' | 'nak' | 'idle' | 'link';

export interface ViewFilter {
  hiddenNoise: Noise[];
  /** Indexes into the trace's devices. */
  hiddenDevices: number[];
  /** `EndpointNode.key`s. */
  hiddenEndpoints: string[];
  /** A CSL expression over `in.`, or empty. */
  expression: string;
}

export interface RowLayout {
  /** Rises whenever a row number may have come to mean another event. */
  version: number;
  level: Level;
  rowCount: number;
  /** How much of the trace the filter has been applied to, from 0 to 1. */
  progress: number;
}

export interface RowWindow {
  layout: RowLayout;
  first: number;
  rows: Row[];
}

/** Where an event is on view. Without `event`, there are no rows. */
export interface Place {
  layout: RowLayout;
  row: number;
  event?: EventRef;
}

export interface TraceSummary {
  facts: Pick<TraceFacts, 'format' | 'contents' | 'origin' | 'timeResolutionNs' | 'hasUnrealTimes'>;
  /** By `Level`. */
  counts: number[];
  durationNs: number;
}

export interface EventDetails {
  event: EventRef;
  text: RowText;
  timeNs: number;
  markers: Row['markers'];
  /** Their bit ranges refer to `bytes`. */
  fields: Field[];
  bytes: Uint8Array;
  /** Bytes that the event has beyond `bytes`. */
  bytesLeftOut: number;
}

export interface EndpointRef {
  device: number;
  key: string;
}

export interface EndpointNode {
  key: string;
  /** Such as `1 IN`. */
  name: string;
  /** Type and packet size. */
  facts: string;
  isControl: boolean;
  /** bEndpointAddress. */
  endpointAddress: number;
}

export interface DeviceNode {
  index: number;
  /** With several buses in the trace, as `1.4`. */
  address: string;
  name: string;
  /** Ids, speed and hub port. */
  facts: string;
  /** Those that carried traffic. */
  endpoints: EndpointNode[];
  /** Of all its descriptors, so it rises as more are read. */
  descriptorBytes: number;
}

export interface DescriptorNode {
  /** The transfer that read it. */
  transfer: number;
  field: Field;
}

export type Search = { kind: 'text' | 'bytes'; text: string } | { kind: 'problem' };

export interface TimeRange {
  startNs: number;
  endNs: number;
}

export interface TimelineLane {
  /** Stays the same while the trace grows. */
  id: number;
  name: string;
  description: string;
  tone: Tone;
  endpoint?: EndpointRef;
  /** Each has one count a bucket. */
  data: Uint32Array;
  polls: Uint32Array;
  errors: Uint32Array;
}

export interface Timeline extends TimeRange {
  lanes: TimelineLane[];
  markers: Uint32Array;
}

export interface ListedMarker {
  event: EventRef;
  text: string;
  /** Absent for the user's own. */
  script?: string;
  timeNs: number;
}

export interface MarkerWindow {
  first: number;
  markers: ListedMarker[];
  /** Of the first marker on the selected event. */
  selectedPosition?: number;
}

export interface MarkerStatus {
  revision: number;
  count: number;
  groups: { script?: string; kept: number; omitted: number }[];
}

export interface ViewStatus {
  summary: TraceSummary;
  layout: RowLayout;
  markers: MarkerStatus;
  /** About the file, the markers, the decoders and the filter. */
  warnings: string[];
  /** Rises whenever an event's text may have changed. */
  textRevision: number;
  /** The rows and the timeline cover all that has been read. */
  isSettled: boolean;
}
