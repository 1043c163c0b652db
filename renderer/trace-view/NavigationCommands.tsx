import { type ReactNode, startTransition, useState } from 'react';
import { useCommands } from '../commands/registry.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { TextField } from '../ui/TextField.tsx';
import { showToast } from '../ui/toasts.tsx';
import { focusRows } from './focus-rows.ts';
import { useController, useView } from './view-context.ts';

/** The Go menu's part, with the Go To dialog. */
export function NavigationCommands(): ReactNode {
  const controller = useController();
  const canGoBack = useView(({ back }) => back.length > 0);
  const canGoForward = useView(({ forward }) => forward.length > 0);
  const [isAsking, setAsking] = useState(false);
  // A modal dialog makes the whole page be styled again; as a transition, that is spread over several tasks.
  const askWhere = (): void => startTransition(() => setAsking(true));
  const findError = async (direction: 1 | -1): Promise<void> => {
    const outcome = await controller.find({ kind: 'problem' }, direction);
    if (outcome === 'absent') showToast('No row on view has an error or a STALL.');
  };
  const history = { menu: 'Go', group: 1 } as const;
  const errors = { menu: 'Go', group: 3 } as const;
  useCommands([
    {
      ...history,
      id: 'go.back',
      label: 'Back',
      shortcut: 'Alt+ArrowLeft',
      enabled: canGoBack,
      run: () => controller.travel('back'),
    },
    {
      ...history,
      id: 'go.forward',
      label: 'Forward',
      shortcut: 'Alt+ArrowRight',
      enabled: canGoForward,
      run: () => controller.travel('forward'),
    },
    { id: 'go.to', label: 'Go to Index or Time…', menu: 'Go', group: 2, shortcut: 'Mod+G', run: askWhere },
    { ...errors, id: 'go.nextError', label: 'Next Error', shortcut: 'F4', run: () => findError(1) },
    { ...errors, id: 'go.previousError', label: 'Previous Error', shortcut: 'Shift+F4', run: () => findError(-1) },
  ]);
  return isAsking && <GoToDialog onClose={() => setAsking(false)} />;
}

function GoToDialog({ onClose }: { onClose(): void }): ReactNode {
  const controller = useController();
  const [text, setText] = useState('');
  const [error, setError] = useState<string>();
  const go = (): Promise<void> =>
    controller.ask('trace.destination', { text }).then(
      async (event) => {
        onClose();
        await controller.jump(event);
        focusRows();
      },
      ({ message }: Error) => setError(message),
    );
  return (
    <Dialog
      title="Go To"
      onClose={onClose}
      onSubmit={go}
      buttons={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button type="submit" variant="primary">
            Go
          </Button>
        </>
      }
    >
      <TextField
        autoFocus
        label="Index or time"
        description="120, packet 120, transfer 7, 1.5 s or 250 ms. Times count from the start of the trace."
        value={text}
        error={error}
        onChange={(typed) => {
          setText(typed);
          setError(undefined);
        }}
      />
    </Dialog>
  );
}
