import { Bookmark, EyeOff } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { Label, Row } from '../../engine/view/view-types.ts';
import { Twisty } from '../ui/Tree.tsx';
import { eventName, SHORT_LEVEL_NAMES } from './event-names.ts';
import { type Clock, dateOf, timeText } from './time-text.ts';
import { useController } from './view-context.ts';

const INDENT = 14;

interface Props {
  row: Row;
  number: number;
  isSelected: boolean;
  clock: Clock;
}

export const EventRow = memo(function EventRow({ row, number, isSelected, clock }: Props): ReactNode {
  const controller = useController();
  const { event, kind, summary, preview, outcome, problems, markers } = row;
  const isFaulty = problems.length > 0 || outcome?.tone === 'bad' || kind.tone === 'bad';
  const date = dateOf(row.time, clock.origin);
  const toggle = (): void => void controller.expandSelected();
  return (
    <div
      id={`event-row-${number}`}
      className={`event-row ${isFaulty ? 'faulty' : ''} ${kind.tone === 'quiet' || outcome?.text === 'NAK' ? 'faint' : ''}`}
      role="row"
      aria-rowindex={number + 2}
      aria-level={row.depth + 1}
      aria-posinset={row.position + 1}
      aria-setsize={row.siblingCount}
      aria-expanded={row.isExpanded}
      aria-selected={isSelected}
      onMouseDown={() => controller.select(number, row)}
      onDoubleClick={toggle}
    >
      <span role="gridcell" className="event-index" title={eventName(event)}>
        <span className="event-flag">
          {row.holdsMarker && <Bookmark size={12} aria-hidden fill={markers.length > 0 ? 'currentColor' : 'none'} />}
        </span>
        <span className="event-level">{SHORT_LEVEL_NAMES[event.level]} </span>
        {event.index}
      </span>
      <span role="gridcell" className="event-time" title={date && `${date} UTC`}>
        {timeText(row, clock)}
      </span>
      <span role="gridcell" className="event-target">
        {row.target}
      </span>
      <span role="gridcell" className="event-summary" style={{ paddingLeft: row.depth * INDENT }}>
        <Twisty isOpen={row.isExpanded} onToggle={toggle} />
        <Chip label={kind} />
        <span className="truncate event-words" title={summary}>
          {problems.length > 0 && <strong className="problem">{problems.join(', ')} </strong>}
          {summary} {preview && <span className="event-preview">{preview}</span>}
        </span>
        {row.isRevealed && <EyeOff size={13} className="muted" role="img" aria-label="Hidden by the filter" />}
        {markers.length > 0 && (
          <span className="event-marker truncate" title={markers.map(({ text }) => text).join('\n')}>
            {markers.map(({ text }) => text || 'Marker').join(' · ')}
          </span>
        )}
      </span>
      <span role="gridcell" className="event-length">
        {row.length}
      </span>
      <span role="gridcell" className={`event-outcome tone-${outcome?.tone}`}>
        {outcome?.text}
      </span>
    </div>
  );
});

export function Chip({ label }: { label: Label }): ReactNode {
  return <span className={`chip tone-${label.tone}`}>{label.text}</span>;
}
