import { type ReactNode, useState } from 'react';
import type { Row } from '../../engine/view/view-types.ts';
import { useCommands } from '../commands/registry.ts';
import { remember } from '../settings/remembered.ts';
import { eventName } from '../trace-view/event-names.ts';
import { useController, useView } from '../trace-view/view-context.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { TextField } from '../ui/TextField.tsx';

/** The marker commands, with the dialog for the user's own. */
export function MarkerCommands({ showSidePane }: { showSidePane(): void }): ReactNode {
  const hasMarkers = useView(({ view }) => view.markers.count > 0);
  const controller = useController();
  const hasSelection = useView(({ selected }) => selected !== undefined);
  const [edited, setEdited] = useState<Row>();
  const showList = (): void => {
    showSidePane();
    remember('trace.sideTab', 'markers');
  };
  const menu = { menu: 'Go', group: 4 } as const;
  const stepping = { ...menu, enabled: hasMarkers };
  useCommands([
    { ...stepping, id: 'markers.next', label: 'Next Marker', shortcut: 'F2', run: () => controller.stepMarker(1) },
    {
      ...stepping,
      id: 'markers.previous',
      label: 'Previous Marker',
      shortcut: 'Shift+F2',
      run: () => controller.stepMarker(-1),
    },
    {
      ...menu,
      id: 'markers.edit',
      label: 'Mark This Event…',
      shortcut: 'Mod+M',
      enabled: hasSelection,
      run: async () => setEdited(await controller.settledSelection()),
    },
    { ...menu, id: 'markers.list', label: 'Marker List', shortcut: 'Mod+Shift+M', run: showList },
  ]);
  return edited && <MarkerDialog row={edited} onClose={() => setEdited(undefined)} />;
}

function MarkerDialog({ row: { event, markers }, onClose }: { row: Row; onClose(): void }): ReactNode {
  const controller = useController();
  const own = markers.find(({ script }) => script === undefined);
  const [text, setText] = useState(own?.text ?? '');
  return (
    <Dialog
      title={`Marker on ${eventName(event)}`}
      onClose={onClose}
      onSubmit={() => controller.ask('trace.setMarker', { event, text }).then(onClose)}
      buttons={
        <>
          {own && <Button onPress={() => controller.ask('trace.removeMarker', { event }).then(onClose)}>Remove</Button>}
          <Button onPress={onClose}>Cancel</Button>
          <Button type="submit" variant="primary">
            Save
          </Button>
        </>
      }
    >
      <TextField autoFocus label="Note" maxLength={1000} value={text} onChange={setText} />
    </Dialog>
  );
}
