/** What goes into a run and what comes out. Apart from callbacks, all of it can be posted between threads. */
import type { SourceLocation } from '../csl/syntax/diagnostic.ts';
import type { EventRef } from '../trace/vocabulary.ts';

/** A script value outside the script. A map appears as the list of its rows. */
export type PlainValue = number | string | null | Uint8Array | PlainValue[];

export type Verdict =
  'PASSED' | 'FAILED' | 'DONE' | 'PASSED_WARNING' | 'PASSED_WITH_NOTE' | 'NOT_APPLICABLE' | 'ERROR' | 'STOPPED';

export interface CallFrame {
  name: string;
  file?: string;
  line?: number;
  column?: number;
}

export interface ScriptDiagnostic {
  severity: 'error' | 'warning' | 'info';
  message: string;
  file?: string;
  /** From 1, as is `column`. */
  line?: number;
  column?: number;
  /** The text of that line. */
  sourceLine?: string;
  /** Innermost call first. */
  stack?: CallFrame[];
  /** The event that was being processed. */
  event?: EventRef;
}

export interface LoadOptions {
  /** Searched after the including file's own folder and before the stock includes. */
  includeFolders?: string[];
  /** Unsaved editor text by absolute path. It stands in for that file, which need not exist. */
  unsavedTexts?: Record<string, string>;
  /** `.dec` files, or folders that are searched for them. Those beside the script need not be listed. */
  decoders?: string[];
  /** Warnings are errors. */
  strict?: boolean;
}

export interface RunSettings extends LoadOptions {
  /** They replace the initialisers of these globals. A name that the script lacks is an error. */
  globals?: Record<string, PlainValue>;
  /** Where relative paths lead, and writing needs no consent. The default is the current folder. */
  outputFolder?: string;
  /** More folders in which writing needs no consent. */
  allowedFolders?: string[];
  /** Other open traces and scripts. Like the run's own, they are never written to. */
  protectedFiles?: string[];
  /** Gives the globals their first values and calls no function of the script. The verdict is DONE or ERROR. */
  initialiseOnly?: boolean;
  /** False leaves the result's `globals` empty, which saves copying them. */
  wantsGlobals?: boolean;
}

/** A view into a run, for use from inside a Host or debugger callback. */
export interface ScriptControl {
  /** Throws an Error that gives the nearest name if the script has no such global. So does `setGlobal`. */
  getGlobal(name: string): PlainValue;
  setGlobal(name: string, value: PlainValue): void;
  globals(): Record<string, PlainValue>;
  currentEvent(): EventRef | undefined;
  /** The `in.` members that the current event has. */
  inputMembers(): Record<string, PlainValue>;
  outputMembers(): Record<string, PlainValue>;
  /** The script and its includes, as `onStatement` names them. */
  readonly files: readonly string[];
  /** The lines of a file at which `onStatement` can be called. */
  breakpointLines(file: string): number[];
  /** The call stack, innermost first. Empty without `onStatement`. */
  frames(): (CallFrame & { locals: Record<string, PlainValue> })[];
  /** An expression over the globals and the locals of `frames()[frame]`. Throws if it is faulty or would change the run. */
  evaluate(expression: string, frame?: number): PlainValue;
}

export interface RunOptions extends RunSettings {
  /** Called once the globals have their first values, before OnStartScript. */
  onStart?(control: ScriptControl): void;
  /** Makes a slower debug build, which calls this before each statement. It may block; 'stop' stops the run. */
  onStatement?(
    location: SourceLocation,
    depth: number,
    control: ScriptControl,
    firstOnLine: boolean,
  ): 'stop' | undefined;
  /** Called in a debug build on a run-time error, before the call stack is unwound. It may block. */
  onFailure?(message: string): void;
}

export interface RunResult {
  verdict: Verdict;
  /** The script's DecoderDesc, or empty. */
  description: string;
  eventsDelivered: number;
  /** A sentence to show beside the verdict of a run that got no event. */
  whyNothingDelivered?: string;
  diagnostics: ScriptDiagnostic[];
  /** The trace's own warnings, to show beside the verdict. */
  traceWarnings: string[];
  /** As OnFinishScript left them. */
  globals: Record<string, PlainValue>;
}
