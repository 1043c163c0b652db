import { type ReactNode, useState } from 'react';
import type { Settings } from '../../electron/settings/contract.ts';
import { type Command, useCommands } from '../commands/registry.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { RadioGroup } from '../ui/RadioGroup.tsx';
import { ScriptFolders, Switch, TextSetting } from './fields.tsx';
import './settings.css';
import { updateSettings, useSettings } from './store.ts';

const THEMES: [Settings['theme'], string][] = [
  ['system', 'System'],
  ['light', 'Light'],
  ['dark', 'Dark'],
];
const EDITORS: [Settings['editor'], string][] = [
  ['built-in', 'Built-in'],
  ['external', 'External'],
];

/** Each change takes effect at once. */
export function SettingsDialog(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { theme, editor } = useSettings();
  const close = (): void => setOpen(false);
  useCommands([
    { id: 'settings.open', label: 'Settings…', menu: 'File', group: 99, shortcut: 'Mod+,', run: () => setOpen(true) },
    ...THEMES.map(([value, label]): Command => ({
      id: `theme.${value}`,
      label,
      menu: 'View',
      group: 99,
      submenu: 'Theme',
      checked: theme === value,
      run: () => updateSettings({ theme: value }),
    })),
  ]);
  if (!isOpen) return null;

  const isBuiltIn = editor === 'built-in';
  return (
    <Dialog
      title="Settings"
      width={800}
      onClose={close}
      buttons={
        <Button variant="primary" onPress={close}>
          Done
        </Button>
      }
    >
      <div className="settings">
        <fieldset>
          <legend>Display</legend>
          <RadioGroup label="Theme" options={THEMES} value={theme} onChange={(theme) => updateSettings({ theme })} />
          <Switch name="rememberLayout" label="Remember the layout and open traces" />
          <Switch name="showFullTracePath" label="Show the trace's full path in the title" />
          <Switch name="showResultsWhenFinished" label="Bring the output forward when scripts run" />
        </fieldset>
        <fieldset>
          <legend>Script folders</legend>
          <ScriptFolders />
        </fieldset>
        <fieldset>
          <legend>Editing</legend>
          <RadioGroup
            label="Editor"
            options={EDITORS}
            value={editor}
            onChange={(editor) => updateSettings({ editor })}
          />
          <TextSetting
            name="externalEditor"
            label="External editor"
            placeholder="The system's text editor"
            browse="file"
            isDisabled={isBuiltIn}
          />
          <TextSetting
            name="externalEditorArguments"
            label="Editor arguments"
            placeholder="Such as --goto {file}:{line}:{column}"
            isDisabled={isBuiltIn}
          />
          <Switch name="oneEditorProcess" label="Open all selected scripts in one process" isDisabled={isBuiltIn} />
          <Switch name="openIncludes" label="Open includes with the script" />
          <TextSetting
            name="templatePath"
            label="Template for new scripts"
            placeholder="The shipped one"
            browse="file"
          />
        </fieldset>
        <fieldset>
          <legend>Saving</legend>
          <TextSetting name="logFolder" label="Log folder" browse="folder" />
          <Switch name="saveLogs" label="Save logs automatically" />
          <Switch name="reloadLastOutput" label="Reload the last output from saved logs" />
          <TextSetting
            name="outputFolder"
            label="Output folder"
            description="Scripts may write here without asking."
            browse="folder"
          />
          <p className="muted">A relative folder starts at the trace&apos;s folder.</p>
        </fieldset>
      </div>
    </Dialog>
  );
}
