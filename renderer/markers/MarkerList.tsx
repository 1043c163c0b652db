import './markers.css';
import { BookmarkPlus, ChevronDown, ChevronUp, Trash2 } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useCallback, useState } from 'react';
import { counted, durationText, grouped } from '../../engine/common/number-text.ts';
import type { ListedMarker, MarkerStatus } from '../../engine/view/view-types.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { fileName } from '../text.ts';
import { eventName, isSameEvent, SHORT_LEVEL_NAMES } from '../trace-view/event-names.ts';
import { useAnswer, useController, useView } from '../trace-view/view-context.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { DropdownMenu } from '../ui/Menu.tsx';
import { Shortcut } from '../ui/Shortcut.tsx';
import { VirtualList } from '../ui/VirtualList.tsx';

const ROW_HEIGHT = 22;
/** Markers are fetched in whole blocks, so that most scrolling needs no new ones. */
const BLOCK = 100;

export function MarkerList(): ReactNode {
  const status = useView(({ view }) => view.markers);
  const controller = useController();
  const selected = useView((state) => state.selected?.event);
  const [block, setBlock] = useState(0);
  const [chosen, setChosen] = useState<number>();
  const followScrolling = useCallback((first: number) => setBlock(Math.max(0, Math.floor(first / BLOCK) - 1)), []);
  const page = useAnswer(JSON.stringify([status.revision, status.count, block, selected]), () =>
    controller.ask('trace.markers', { first: block * BLOCK, count: 3 * BLOCK, selected }),
  );
  const markerAt = (row: number | undefined): ListedMarker | undefined =>
    page && row !== undefined ? page.markers[row - page.first] : undefined;
  // Several markers may be on the selected event; the chosen one of them is the active one.
  const active = isSameEvent(markerAt(chosen)?.event, selected) ? chosen : page?.selectedPosition;

  const activate = async (row: number): Promise<void> => {
    setChosen(row);
    const marker = markerAt(row) ?? (await controller.ask('trace.markers', { first: row, count: 1 })).markers[0];
    await controller.jump(marker?.event);
  };
  const removeActive = (): void => {
    const marker = markerAt(active);
    if (marker) void controller.ask('trace.removeMarker', { event: marker.event, script: marker.script });
  };

  return (
    <div className="column">
      {status.groups
        .filter(({ omitted }) => omitted > 0)
        .map(({ script = '', kept, omitted }) => (
          <p key={script} className="marker-notice" role="status">
            {fileName(script)} set {counted(omitted, 'more marker')} than the {grouped(kept)} that are kept.
          </p>
        ))}
      {status.count === 0 ? (
        <p className="empty">
          <span>
            No markers yet. Run a script, or mark the selected event with <Shortcut keys="Mod+M" />.
          </span>
        </p>
      ) : (
        <VirtualList
          role="listbox"
          label="Markers"
          count={status.count}
          rowHeight={ROW_HEIGHT}
          activeRow={active}
          onActivate={activate}
          onRowsShown={followScrolling}
          onKeyDown={({ key }: KeyboardEvent) => key === 'Delete' && removeActive()}
        >
          {(row, id) => (
            <div
              key={row}
              id={id}
              className="list-row"
              style={{ height: ROW_HEIGHT }}
              role="option"
              aria-selected={row === active}
              aria-posinset={row + 1}
              aria-setsize={status.count}
              onMouseDown={() => activate(row)}
            >
              <MarkerLine marker={markerAt(row)} />
            </div>
          )}
        </VirtualList>
      )}
      <div className="marker-actions">
        <CommandButton id="markers.previous" icon={ChevronUp} />
        <CommandButton id="markers.next" icon={ChevronDown} />
        <CommandButton id="markers.edit" icon={BookmarkPlus} />
        <Removal groups={status.groups} onRemoveActive={markerAt(active) && removeActive} />
      </div>
    </div>
  );
}

function MarkerLine({ marker }: { marker: ListedMarker | undefined }): ReactNode {
  if (!marker) return '…';
  const { event, text, script, timeNs } = marker;
  const owner = script === undefined ? 'Your marker' : fileName(script);
  return (
    <>
      <span className="marker-event muted">
        {SHORT_LEVEL_NAMES[event.level]} {event.index}
      </span>
      <span className="truncate" title={`${text}\n${eventName(event)} at ${durationText(timeNs, 6)}\n${owner}`}>
        {text || 'Marker'} {script !== undefined && <span className="muted">· {owner}</span>}
      </span>
    </>
  );
}

function Removal({ groups, onRemoveActive }: Pick<MarkerStatus, 'groups'> & { onRemoveActive?(): void }): ReactNode {
  const controller = useController();
  const [isConfirming, setConfirming] = useState(false);
  const clear = (script?: string): Promise<void> => controller.ask('trace.clearMarkers', { script });
  const close = (): void => setConfirming(false);
  const one = {
    label: 'Remove Selected Marker',
    shortcut: 'Delete',
    enabled: onRemoveActive !== undefined,
    run: () => onRemoveActive?.(),
  };
  // A script can set its markers again; the user's notes would be gone for good.
  const all = groups.map(({ script }) =>
    script === undefined
      ? { label: 'Remove All Your Markers…', run: () => setConfirming(true) }
      : { label: `Remove Markers of ${fileName(script)}`, run: () => clear(script) },
  );
  return (
    <>
      <DropdownMenu label="Remove Markers" groups={[[one], all]}>
        <IconButton icon={Trash2} label="Remove Markers" isDisabled={groups.length === 0} />
      </DropdownMenu>
      {isConfirming && (
        <Dialog
          title="Remove All Your Markers?"
          role="alertdialog"
          onClose={close}
          buttons={
            <>
              <Button autoFocus onPress={close}>
                Cancel
              </Button>
              <Button onPress={() => clear().then(close)}>Remove</Button>
            </>
          }
        >
          This cannot be undone. Markers set by scripts stay.
        </Dialog>
      )}
    </>
  );
}
