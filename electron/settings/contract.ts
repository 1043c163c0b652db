import { z } from 'zod';
import { filePath, request } from '../ipc/request.ts';

const text = z.string().max(32_768);

const settingsShape = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  rememberLayout: z.boolean(),
  showFullTracePath: z.boolean(),
  showResultsWhenFinished: z.boolean(),
  scriptFolders: z.array(filePath).max(100),
  editor: z.enum(['built-in', 'external']),
  /** Empty for the system's text editor. */
  externalEditor: text,
  externalEditorArguments: text,
  oneEditorProcess: z.boolean(),
  openIncludes: z.boolean(),
  /** Empty for the shipped template. */
  templatePath: text,
  /** Like `outputFolder`, relative to the trace's folder unless it is absolute. */
  logFolder: text,
  outputFolder: text,
  saveLogs: z.boolean(),
  reloadLastOutput: z.boolean(),
});

export type Settings = z.output<typeof settingsShape>;

const DEFAULTS: Settings = {
  theme: 'system',
  rememberLayout: true,
  showFullTracePath: false,
  showResultsWhenFinished: true,
  scriptFolders: [],
  editor: 'built-in',
  externalEditor: '',
  externalEditorArguments: '',
  oneEditorProcess: true,
  openIncludes: false,
  templatePath: '',
  logFolder: 'busproof-logs',
  outputFolder: 'busproof-output',
  saveLogs: false,
  reloadLastOutput: false,
};

export const storedSettings = z.preprocess((stored) => ({ ...DEFAULTS, ...(stored as object) }), settingsShape.loose());

interface Preferences {
  settings: Settings;
  /** Pane sizes and the like, by the key that the page gave them. */
  layout: Record<string, unknown>;
  /** Why a stored file was not loaded. */
  problems: string[];
}

export const settingsRequests = {
  'settings.load': request(z.void()).returns<Preferences>(),
  'settings.update': request(settingsShape.partial().strict()).returns(),
  'settings.remember': request(z.object({ key: z.string().max(200), value: z.json() })).returns(),
  'settings.browse': request(z.object({ title: text, kind: z.enum(['file', 'folder']) })).returns<string | undefined>(),
};
