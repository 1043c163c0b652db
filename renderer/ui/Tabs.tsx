import { X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useId } from 'react';
import { useElementSize } from './element-size.ts';

export interface TabItem<Id> {
  id: Id;
  label: string;
  /** Drawn before the label. */
  icon?: ReactNode;
  tooltip?: string;
}

interface Props<Id> {
  label: string;
  tabs: TabItem<Id>[];
  selected: Id | undefined;
  onSelect(id: Id): void;
  /** Lets a tab be closed by its cross, a middle click or the Delete key. */
  onClose?(id: Id): void;
  /** Drawn at the end of the strip. */
  actions?: ReactNode;
  /** The selected tab's content. It stays mounted when the selection changes; give it a key to start afresh. */
  children: ReactNode;
}

/** Plain elements: a run brings dozens of tabs at once, which React Aria's take too long to draw. */
export function Tabs<Id extends string | number>(props: Props<Id>): ReactNode {
  const { label, tabs, selected, onSelect, onClose, actions, children } = props;
  const stem = useId();
  const [list, { width }] = useElementSize();
  const position = tabs.findIndex(({ id }) => id === selected);
  useEffect(() => {
    const tab = document.getElementById(`${stem}-${position}`);
    tab?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (tab?.parentElement?.contains(document.activeElement)) tab.focus();
  }, [stem, selected, position, width]);

  const handleKey = (event: KeyboardEvent<HTMLElement>): void => {
    const wanted = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: -1 }[event.key];
    if (wanted !== undefined) onSelect(tabs.at(wanted % tabs.length)!.id);
    else if (event.key === 'Delete' && selected !== undefined && onClose) {
      // The strip holds the focus for the tab that comes next.
      event.currentTarget.focus();
      onClose(selected);
    } else return;
    event.preventDefault();
  };
  return (
    <div className="tabs">
      <div className="tab-strip">
        <div
          ref={list}
          className="tab-list"
          role="tablist"
          tabIndex={-1}
          aria-label={label}
          onWheel={(event) => event.currentTarget.scrollBy({ left: event.deltaY })}
          onKeyDown={handleKey}
        >
          {tabs.map(({ id, label, icon, tooltip }, place) => (
            <div
              key={id}
              id={`${stem}-${place}`}
              className="tab"
              role="tab"
              tabIndex={id === selected ? 0 : -1}
              aria-selected={id === selected}
              aria-controls={id === selected ? `${stem}-panel` : undefined}
              onClick={() => id !== selected && onSelect(id)}
              onAuxClick={(event) => event.button === 1 && onClose?.(id)}
            >
              {icon}
              <span className="truncate" title={tooltip}>
                {label}
              </span>
              {onClose && <CloseCross label={label} onClose={() => onClose(id)} />}
            </div>
          ))}
        </div>
        {actions}
      </div>
      <div id={`${stem}-panel`} className="tab-panel" role="tabpanel" aria-labelledby={`${stem}-${position}`}>
        {children}
      </div>
    </div>
  );
}

/** For the mouse only: a tab may not contain another control. */
function CloseCross({ label, onClose }: { label: string; onClose(): void }): ReactNode {
  return (
    <span
      className="tab-close"
      aria-hidden
      title={`Close ${label}`}
      onMouseDown={(event) => event.preventDefault()}
      onClick={(event) => {
        event.stopPropagation();
        onClose();
      }}
    >
      <X size={12} />
    </span>
  );
}
