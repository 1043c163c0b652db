import { z } from 'zod';
import { filePath, request } from '../ipc/request.ts';

export const MENU_NAMES = ['File', 'Edit', 'View', 'Go', 'Report', 'Debug', 'Help'] as const;
export type MenuName = (typeof MENU_NAMES)[number];

const word = z.string().max(32_768);
const menuCommand = z.object({
  id: word,
  label: word,
  menu: z.enum(MENU_NAMES),
  group: z.number().optional(),
  submenu: word.optional(),
  shortcut: z
    .string()
    .max(40)
    .regex(/^[!-~]+$/)
    .optional(),
  enabled: z.boolean().optional(),
  checked: z.boolean().optional(),
});
export type MenuCommand = z.output<typeof menuCommand>;

export interface Sample {
  fileName: string;
  title: string;
  description: string;
}

export interface FileToOpen {
  path: string;
  kind: 'trace' | 'script' | 'folder';
}

export const shellRequests = {
  /** The page is listening, so files from the command line may be sent. Without any, these traces are reopened. */
  'shell.ready': request(z.array(filePath).max(1000)).returns<{ startsOnSample: boolean }>(),
  /** While this is on, closing the window only sends `shell.closeRequested`. */
  'shell.guardClosing': request(z.boolean()).returns(),
  'shell.close': request(z.void()).returns(),
  'shell.setMenu': request(z.array(menuCommand).max(500)).returns(),
  'shell.chooseFiles': request(z.void()).returns(),
  'shell.openFiles': request(z.array(filePath).max(1000)).returns(),
  'shell.samples': request(z.void()).returns<Sample[]>(),
  'shell.openSample': request(word).returns(),
  'shell.recentTraces': request(z.void()).returns<string[]>(),
  'shell.addRecent': request(filePath).returns(),
  'shell.clearRecent': request(z.void()).returns(),
  'shell.copyText': request(z.string()).returns(),
  'shell.showInFolder': request(filePath).returns(),
  'shell.versions': request(z.void()).returns<{ busproof: string; electron: string }>(),
};

export interface ShellEvents {
  /** The id of a command that was chosen in a native menu. */
  'shell.command': string;
  'shell.open': FileToOpen[];
  'shell.recentChanged': string[];
  'shell.problem': string;
  'shell.closeRequested': undefined;
}
