import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import { messageOf } from '../../engine/common/errors.ts';
import { PAGE_URL } from '../shell/page.ts';
import { mainWindow } from '../shell/window.ts';
import { EVENT_CHANNEL, type Reply, REQUEST_CHANNEL } from './bridge.ts';
import { type Events, type RequestName, requests, type ResultOf, type ValidArgumentsOf } from './contracts.ts';

const handlers = new Map<unknown, (args: unknown) => unknown>();

/** Answers a request. The handler sees only validated arguments, and the message of what it throws reaches the page. */
export function handle<Name extends RequestName>(
  name: Name,
  handler: (args: ValidArgumentsOf<Name>) => ResultOf<Name> | Promise<ResultOf<Name>>,
): void {
  handlers.set(name, (args) => {
    const parsed = requests[name].schema.safeParse(args);
    if (!parsed.success) throw new Error(`Invalid arguments for ${name}: ${z.prettifyError(parsed.error)}`);
    return handler(parsed.data as ValidArgumentsOf<Name>);
  });
}

export function emit<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
  mainWindow()?.webContents.send(EVENT_CHANNEL, name, payload);
}

export function startRouter(): void {
  ipcMain.handle(REQUEST_CHANNEL, async (event, name: unknown, args: unknown): Promise<Reply> => {
    if (!isFromOurPage(event)) return { error: 'Only the Busproof window may make requests.' };
    const handler = handlers.get(name);
    if (!handler) return { error: `There is no request called ${String(name)}.` };
    try {
      return { value: await handler(args) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  });
}

function isFromOurPage({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return sender === mainWindow()?.webContents && senderFrame?.parent === null && senderFrame.url === PAGE_URL;
}
