/** Everything that crosses between the window and the main process. Each feature declares its own part. */
import type { z } from 'zod';
import { type SettingsEvents, settingsRequests } from '../settings/contract.ts';
import { type ShellEvents, shellRequests } from '../shell/contract.ts';

export const requests = {
  ...shellRequests,
  ...settingsRequests,
};

export type Events = ShellEvents & SettingsEvents;

type Requests = typeof requests;
export type RequestName = keyof Requests;
export type ArgumentsOf<Name extends RequestName> = z.input<Requests[Name]['schema']>;
export type ValidArgumentsOf<Name extends RequestName> = z.output<Requests[Name]['schema']>;
export type ResultOf<Name extends RequestName> = Requests[Name]['result'];
