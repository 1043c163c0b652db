/** Controls that are bound to one setting each. */
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Settings } from '../../electron/settings/contract.ts';
import { invoke } from '../ipc.ts';
import { addScriptFolder, removeScriptFolder } from '../library/store.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Checkbox.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { TextField } from '../ui/TextField.tsx';
import { updateSettings, useSettings } from './store.ts';

interface Props<Value> {
  name: { [Name in keyof Settings]: Value extends Settings[Name] ? Name : never }[keyof Settings];
  label: string;
  isDisabled?: boolean;
}

export function Switch({ name, label, isDisabled }: Props<boolean>): ReactNode {
  const isSelected = useSettings((settings) => settings[name]);
  return (
    <Checkbox isSelected={isSelected} isDisabled={isDisabled} onChange={(value) => updateSettings({ [name]: value })}>
      {label}
    </Checkbox>
  );
}

interface TextProps extends Props<string> {
  placeholder?: string;
  description?: string;
  browse?: 'file' | 'folder';
}

export function TextSetting({ name, browse, ...field }: TextProps): ReactNode {
  const value = useSettings((settings) => settings[name]);
  const choose = async (kind: 'file' | 'folder'): Promise<void> => {
    const path = await invoke('settings.browse', { title: field.label, kind });
    if (path !== undefined) await updateSettings({ [name]: path });
  };
  return (
    <TextField {...field} value={value} onChange={(text) => updateSettings({ [name]: text })}>
      {browse && (
        <Button aria-label={`Browse: ${field.label}`} isDisabled={field.isDisabled} onPress={() => choose(browse)}>
          Browse…
        </Button>
      )}
    </TextField>
  );
}

export function ScriptFolders(): ReactNode {
  const folders = useSettings((settings) => settings.scriptFolders);
  return (
    <>
      {folders.length === 0 && <p className="muted">Scripts in your folders join the list, which follows changes.</p>}
      {folders.map((folder) => (
        <div key={folder} className="settings-folder">
          <span className="truncate" title={folder}>
            {folder}
          </span>
          <IconButton icon={X} label={`Remove ${folder}`} onPress={() => removeScriptFolder(folder)} />
        </div>
      ))}
      <div>
        <Button onPress={() => addScriptFolder()}>Add Folder…</Button>
      </div>
    </>
  );
}
