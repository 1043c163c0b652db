import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { z } from 'zod';
import { type Settings, storedSettings } from './contract.ts';
import { VersionedFile } from './versioned-file.ts';

const bounds = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() });
const storedState = z.looseObject({
  window: z.object({ bounds, isMaximized: z.boolean() }).optional(),
  layout: z.record(z.string(), z.unknown()).default({}),
  openedScripts: z.array(z.string()).default([]),
  recentTraces: z.array(z.string()).default([]),
});

let settingsFile: VersionedFile<Settings> | undefined;
let stateFile: VersionedFile<z.output<typeof storedState>> | undefined;
const changes = new EventEmitter();

/** What the user chose. */
export function settings(): VersionedFile<Settings> {
  return (settingsFile ??= new VersionedFile(join(app.getPath('userData'), 'settings.json'), 1, storedSettings));
}

/** What the app remembers by itself. */
export function windowState(): NonNullable<typeof stateFile> {
  return (stateFile ??= new VersionedFile(join(app.getPath('userData'), 'state.json'), 1, storedState));
}

/** A folder that is missing, as on a drive that is not plugged in, is reported once, by the script list. */
export function presentScriptFolders(): string[] {
  return settings().value.scriptFolders.filter((folder) => existsSync(folder));
}

export function changeSettings(changed: Partial<Settings>): void {
  try {
    settings().update(changed);
  } finally {
    changes.emit('change', changed);
  }
}

export function onSettingsChanged(listener: (changed: Partial<Settings>) => void): void {
  changes.on('change', listener);
}
