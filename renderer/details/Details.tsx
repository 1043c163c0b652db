import { Bookmark } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import { counted } from '../../engine/common/number-text.ts';
import type { Field } from '../../engine/usb/field.ts';
import type { EventDetails } from '../../engine/view/view-types.ts';
import { matchesShortcut } from '../commands/shortcuts.ts';
import { invoke, IS_MAC } from '../ipc.ts';
import { eventName } from '../trace-view/event-names.ts';
import { Chip } from '../trace-view/EventRow.tsx';
import { useAnswer, useController, useView } from '../trace-view/view-context.ts';
import { ContextMenu } from '../ui/Menu.tsx';
import { Tree } from '../ui/Tree.tsx';
import { allNodes, bytesOf, fieldNodes, fieldsText, holdsProblem, nodeAtByte } from './field-nodes.ts';
import { FieldLine } from './FieldLine.tsx';
import { hexByte, HexView } from './HexView.tsx';

/** So many flagged fields are explained in the heading, where their text has room to wrap. */
const MOST_EXPLAINED = 2;

/** The selected event's fields, linked both ways to its bytes. */
export function Details(): ReactNode {
  const controller = useController();
  const event = useView((state) => state.selected?.event);
  const revision = useView(({ view, isLoading }) => `${view.markers.revision} ${view.textRevision} ${isLoading}`);
  const details = useAnswer(
    JSON.stringify([event, revision]),
    () => event && controller.ask('trace.details', { event }),
  );
  return (
    <section className="column" aria-label="Details">
      {details ? (
        <Decode details={details} />
      ) : (
        !event && <p className="empty">Select a row to see its fields and bytes.</p>
      )}
    </section>
  );
}

/** A field with a value of its own has only its bits inside. */
const startsOpen = (field: Field, depth: number): boolean =>
  (depth === 0 && field.value === undefined) || holdsProblem(field);

function Decode({ details }: { details: EventDetails }): ReactNode {
  const { event, text, fields, bytes, bytesLeftOut, markers } = details;
  const [selectedKey, setSelectedKey] = useState<string>();
  const nodes = useMemo(() => fieldNodes(fields, startsOpen), [fields]);
  const field = useMemo(() => allNodes(nodes).find(({ key }) => key === selectedKey)?.value, [nodes, selectedKey]);
  const flagged = useMemo(() => allNodes(nodes).filter(({ value }) => value.problem), [nodes]);
  const range = field && bytesOf(field);

  const copy = (copied: string): Promise<void> => invoke('shell.copyText', copied);
  const copyHex = (some: Uint8Array): Promise<void> => copy(Array.from(some, hexByte).join(' '));
  const copyValue = (): unknown => field && copy(field.text || fieldsText([field]));
  const menu = [
    [
      { label: 'Copy Value', shortcut: 'Mod+C', enabled: field !== undefined, run: copyValue },
      {
        label: 'Copy Field Bytes',
        enabled: range !== undefined,
        run: () => copyHex(bytes.subarray(range?.start, range?.end)),
      },
    ],
    [
      { label: 'Copy All Fields', run: () => copy(fieldsText(fields)) },
      { label: 'Copy All Bytes', enabled: bytes.length > 0, run: () => copyHex(bytes) },
    ],
  ];
  const handleKey = (key: KeyboardEvent): unknown => matchesShortcut(key, 'Mod+C', IS_MAC) && copyValue();

  return (
    <>
      <div className="details-heading selectable">
        <div className="details-title">
          <h2>{eventName(event)}</h2>
          <Chip label={text.kind} />
          {text.outcome && <span className={`event-outcome tone-${text.outcome.tone}`}>{text.outcome.text}</span>}
        </div>
        {text.summary && <p title={text.summary}>{text.summary}</p>}
        {text.problems.length > 0 && <p className="problem">{text.problems.join(', ')}</p>}
        {flagged.slice(0, MOST_EXPLAINED).map(({ key, value }) => (
          <p key={key} className="muted">
            {value.name}: {value.problem}
          </p>
        ))}
        {markers.map(({ script, text: note }) => (
          <p key={script ?? ''} className="details-marker" title={note}>
            <Bookmark size={12} aria-hidden fill="currentColor" /> {note || 'Marker'}
          </p>
        ))}
      </div>
      <ContextMenu label="Field" groups={menu}>
        <div className="details-body" onKeyDown={handleKey}>
          <Tree label="Fields" nodes={nodes} selectedKey={selectedKey} onSelect={({ key }) => setSelectedKey(key)}>
            {({ value }) => <FieldLine field={value} />}
          </Tree>
          {bytes.length > 0 && (
            <HexView
              bytes={bytes}
              highlighted={range}
              onPick={(byte) => setSelectedKey(nodeAtByte(nodes, byte)?.key)}
            />
          )}
          {bytesLeftOut > 0 && (
            <p className="details-note muted">{counted(bytesLeftOut, 'more byte')}: export the payload to get them.</p>
          )}
        </div>
      </ContextMenu>
    </>
  );
}
