/** The library's public types. They name nothing of Node or of the engine's insides. */
import type { EventRef } from '../trace/vocabulary.ts';
import type { PlainValue, RunSettings, ScriptDiagnostic, Verdict } from '../vse/run-types.ts';

export interface OpenOptions {
  /** For a VCD file: the signal for each role, where the names do not tell. */
  signals?: Record<string, string>;
}

export interface DeviceInfo {
  bus: number;
  address: number;
  /** Null, as is `productId`, where the trace does not hold the device descriptor. */
  vendorId: number | null;
  productId: number | null;
  name: string;
  /** Such as `Full speed`. */
  speed: string | null;
}

export interface TraceInfo {
  path: string;
  format: string;
  /** Such as `USB 2.0 wire`. */
  contents: string[];
  durationSeconds: number;
  counts: { packet: number; transaction: number; splitTransaction: number; transfer: number };
  devices: DeviceInfo[];
  /** The file is cut short or corrupt, and the trace is the part before that. */
  isDamaged: boolean;
  warnings: string[];
}

export interface EngineOptions extends Omit<RunSettings, 'unsavedTexts' | 'protectedFiles' | 'initialiseOnly'> {
  /** Comes back with every event. The default is 0. */
  tag?: number;
  /** For the prompts of each run, in order. */
  answers?: string[];
  timeoutSeconds?: number;
}

export interface Marker extends EventRef {
  text: string;
}

export interface Notification {
  id: number;
  params: PlainValue;
}

export interface RunReport {
  trace: string;
  script: string;
  verdict: Verdict;
  /** The verdict as the number that COM clients know as VS_RESULT. */
  code: number;
  eventsDelivered: number;
  output: string[];
  markers: Marker[];
  notifications: Notification[];
  /** How many entries came after the lists above were full. The events carry them all. */
  omitted: { output: number; markers: number; notifications: number };
  /** With the trace's warnings, and the reason why no event was delivered. */
  diagnostics: ScriptDiagnostic[];
}

export interface EngineEvents {
  /** One ReportText call. */
  report: { tag: number; text: string };
  marker: { tag: number } & Marker;
  /** One NotifyClient call. */
  notify: { tag: number } & Notification;
  finished: { tag: number } & RunReport;
}

/** One script over one trace, to be run any number of times, one run at a time. */
export interface ScriptEngine {
  readonly scriptPath: string;
  readonly isRunning: boolean;
  tag: number;
  /** A listener that returns a promise holds back later events, and in the end the script. */
  on<Name extends keyof EngineEvents>(name: Name, listener: (event: EngineEvents[Name]) => unknown): this;
  /** `launch`, and then `wait`. A fault in the script is a report with the verdict ERROR, and no rejection. */
  run(): Promise<RunReport>;
  launch(): void;
  /** The report of the run that was launched last. */
  wait(): Promise<RunReport>;
  /** Ends the run, if there is one, as STOPPED. */
  stop(): Promise<void>;
  /** A global: its first value before a run, its present value during one, and its last value afterwards. */
  getVariable(name: string): Promise<PlainValue>;
  /** Applies at once to a run in progress, and to every later run. */
  setVariable(name: string, value: PlainValue): Promise<void>;
}

export interface OpenedTrace {
  readonly info: TraceInfo;
  /** `script` is a file or a library name. */
  engine(script: string, options?: EngineOptions): ScriptEngine;
  run(script: string, options?: EngineOptions): Promise<RunReport>;
  /** Stops its runs and releases the file. */
  close(): Promise<void>;
}
