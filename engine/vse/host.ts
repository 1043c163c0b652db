/** All that a script can do to the world. Calls are synchronous; one that waits for a person blocks its thread. */
import type { EventRef } from '../trace/vocabulary.ts';
import type { PlainValue } from './run-types.ts';

export type Button = 'OK' | 'Cancel' | 'Abort' | 'Retry' | 'Ignore' | 'Yes' | 'No';
export type MessageIcon = 'none' | 'stop' | 'question' | 'exclamation' | 'information';

export interface MessageQuestion {
  kind: 'message';
  title: string;
  prompt: string;
  icon: MessageIcon;
  buttons: Button[];
  defaultButton: Button;
}

interface InputQuestion {
  kind: 'input';
  title: string;
  prompt: string;
  defaultText: string;
}

export type Question = MessageQuestion | InputQuestion;

/**
 * - a string: the text entered, or a button's name in any letter case (any other word is a run-time error);
 * - `null`: dismissed, which is Cancel where there is such a button and else the default button;
 * - `undefined`: there is nobody to ask. The engine takes the default and notes that in the diagnostics.
 */
export type Answer = string | null | undefined;

export interface Progress {
  /** How much of the trace has been walked, 0 to 1. */
  fraction: number;
  eventsDelivered: number;
}

export interface Host {
  /** One ReportText call, with the event being processed; there is none in OnStartScript and OnFinishScript. */
  report(text: string, event: EventRef | undefined): void;
  goTo(event: EventRef): void;
  /** Marking an event again replaces its text. */
  mark(event: EventRef, text: string): void;
  notify(id: number, params: PlainValue): void;
  ask(question: Question): Answer;
  pause(event: EventRef | undefined): 'resume' | 'stop';
  /** Consent to write outside the output and allowed folders. `path` has its links resolved. Asked once a path. */
  allowWrite(path: string): boolean;
  /** A file that the script has created or opened for writing. */
  fileOpened(path: string): void;
  openTrace(path: string): void;
  /** The engine has checked that the file is a document and not a program. */
  showDocument(path: string): void;
  /** Called about ten times a second. */
  progress(progress: Progress): void;
  /** Polled often, also inside a script's loops, so it must be cheap. It may use the run's `ScriptControl`. */
  shouldStop(): boolean;
}
