/** Everything that crosses between the window and the main process. Each feature declares its own part. */
import type { z } from 'zod';
import { type EditorEvents, editorRequests } from '../editor/contract.ts';
import { debugRequests } from '../editor/debug-contract.ts';
import { languageRequests } from '../editor/language-contract.ts';
import { type LibraryEvents, libraryRequests } from '../library/contract.ts';
import { outputRequests } from '../output/contract.ts';
import { type RunEvents, runRequests } from '../runs/contract.ts';
import { settingsRequests } from '../settings/contract.ts';
import { type ShellEvents, shellRequests } from '../shell/contract.ts';
import { type TraceEvents, traceRequests } from '../trace/contract.ts';

export const requests = {
  ...shellRequests,
  ...settingsRequests,
  ...traceRequests,
  ...libraryRequests,
  ...runRequests,
  ...outputRequests,
  ...editorRequests,
  ...languageRequests,
  ...debugRequests,
};

export type Events = ShellEvents & TraceEvents & LibraryEvents & RunEvents & EditorEvents;

type Requests = typeof requests;
export type RequestName = keyof Requests;
export type ArgumentsOf<Name extends RequestName> = z.input<Requests[Name]['schema']>;
export type ValidArgumentsOf<Name extends RequestName> = z.output<Requests[Name]['schema']>;
export type ResultOf<Name extends RequestName> = Requests[Name]['result'];
