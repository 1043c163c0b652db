import type { Bridge } from '../electron/ipc/bridge.ts';
import type { ArgumentsOf, Events, RequestName, ResultOf } from '../electron/ipc/contracts.ts';

const bridge = (window as unknown as { busproof: Bridge }).busproof;
const listeners = new Map<string, Set<(payload: never) => void>>();

bridge.onEvent((name, payload) => listeners.get(name)?.forEach((listener) => listener(payload as never)));

export const IS_MAC: boolean = bridge.platform === 'darwin';
export const pathOfFile = bridge.pathOf;

/** The main process could not do what was asked, and says why. It is no fault of the page. */
export class RequestError extends Error {}

/** Asks the main process. A rejection that nobody catches is shown to the user as a toast. */
export async function invoke<Name extends RequestName>(
  name: Name,
  ...[args]: undefined extends ArgumentsOf<Name> ? [args?: ArgumentsOf<Name>] : [args: ArgumentsOf<Name>]
): Promise<ResultOf<Name>> {
  const reply = await bridge.request(name, args);
  if ('error' in reply) throw new RequestError(reply.error);
  return reply.value as ResultOf<Name>;
}

/** @returns a function that ends the listening */
export function listen<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): () => void {
  const named = listeners.get(name) ?? new Set();
  listeners.set(name, named.add(listener));
  return () => void named.delete(listener);
}
