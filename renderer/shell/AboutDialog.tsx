import { type ReactNode, useState } from 'react';
import type { ResultOf } from '../../electron/ipc/contracts.ts';
import { useCommands } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';

export function AboutDialog(): ReactNode {
  const [versions, setVersions] = useState<ResultOf<'shell.versions'>>();
  const open = async (): Promise<void> => setVersions(await invoke('shell.versions'));
  const close = (): void => setVersions(undefined);
  useCommands([{ id: 'help.about', label: 'About Busproof', menu: 'Help', group: 9, run: open }]);
  if (!versions) return null;
  return (
    <Dialog
      title="About Busproof"
      onClose={close}
      buttons={
        <Button variant="primary" autoFocus onPress={close}>
          Close
        </Button>
      }
    >
      <p>
        A USB trace analyzer. Its verification scripts are compatible with LeCroy&apos;s Verification Script Engine; it
        is an independent product, under the MIT licence.
      </p>
      <p className="muted selectable">
        Version {versions.busproof}, on Electron {versions.electron}
      </p>
    </Dialog>
  );
}
