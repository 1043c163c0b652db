import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Tabs as AriaTabs, Tab, TabList, TabPanel } from 'react-aria-components';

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

export function Tabs<Id extends string | number>(props: Props<Id>): ReactNode {
  const { label, tabs, selected, onSelect, onClose, actions, children } = props;
  const list = useRef<HTMLDivElement>(null);
  const position = tabs.findIndex(({ id }) => id === selected);
  useEffect(() => {
    list.current?.children[position]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [position]);

  return (
    <AriaTabs className="tabs" selectedKey={selected} onSelectionChange={(id) => id !== selected && onSelect(id as Id)}>
      <div className="tab-strip">
        <div
          className="tab-scroller"
          onWheel={(event) => event.currentTarget.scrollBy({ left: event.deltaY })}
          onKeyDownCapture={(event) => event.key === 'Delete' && selected !== undefined && onClose?.(selected)}
        >
          <TabList ref={list} className="tab-list" aria-label={label}>
            {tabs.map(({ id, label, icon, tooltip }) => (
              <Tab key={id} id={id} className="tab" onAuxClick={(event) => event.button === 1 && onClose?.(id)}>
                {icon}
                <span className="truncate" title={tooltip}>
                  {label}
                </span>
                {onClose && <CloseCross label={label} onClose={() => onClose(id)} />}
              </Tab>
            ))}
          </TabList>
        </div>
        {actions}
      </div>
      {/* The library keeps a panel's first element id, while each tab points at an id of its own. */}
      <TabPanel
        id={selected}
        className="tab-panel"
        render={(panel) => <div {...panel} id={panel['aria-labelledby']?.replace('-tab-', '-tabpanel-')} />}
      >
        {children}
      </TabPanel>
    </AriaTabs>
  );
}

/** For the mouse only: a tab may not contain another control. */
function CloseCross({ label, onClose }: { label: string; onClose(): void }): ReactNode {
  return (
    <span
      className="tab-close"
      aria-hidden
      title={`Close ${label}`}
      onPointerDown={(event) => event.stopPropagation()}
      onClick={(event) => {
        event.stopPropagation();
        onClose();
      }}
    >
      <X size={12} />
    </span>
  );
}
