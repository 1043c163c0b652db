import { Check } from 'lucide-react';
import { type MouseEvent, type ReactNode, useRef, useState } from 'react';
import { Menu, MenuItem, MenuSection, MenuTrigger, Popover } from 'react-aria-components';
import type { Command } from '../commands/registry.ts';
import { Shortcut } from './Shortcut.tsx';

/** A command fits, and so does an entry made on the spot. */
export type MenuEntry = Pick<Command, 'label' | 'shortcut' | 'enabled' | 'checked' | 'run'>;

interface Props {
  label: string;
  /** Groups of entries, set apart by lines. */
  groups: MenuEntry[][];
}

/** Opens a menu from the `Button` or `IconButton` that is its child. */
export function DropdownMenu({ children, ...menu }: Props & { children: ReactNode }): ReactNode {
  return (
    <MenuTrigger>
      {children}
      <Popover className="popover" offset={4}>
        <Entries {...menu} />
      </Popover>
    </MenuTrigger>
  );
}

/** Gives its children a menu on a right click or the menu key. It adds no box to the layout. */
export function ContextMenu({ children, ...menu }: Props & { children: ReactNode }): ReactNode {
  const [point, setPoint] = useState<{ left: number; top: number }>();
  const anchor = useRef<HTMLSpanElement>(null);
  const close = (): void => setPoint(undefined);
  const open = (event: MouseEvent): void => {
    event.preventDefault();
    setPoint({ left: event.clientX, top: event.clientY });
  };
  return (
    <>
      <div style={{ display: 'contents' }} onContextMenu={open}>
        {children}
      </div>
      <span ref={anchor} style={{ position: 'fixed', ...point }} />
      {point && (
        <Popover
          className="popover"
          aria-label={menu.label}
          triggerRef={anchor}
          placement="bottom start"
          offset={2}
          isOpen
          onOpenChange={close}
        >
          <Entries {...menu} onClose={close} />
        </Popover>
      )}
    </>
  );
}

function Entries({ label, groups, onClose }: Props & { onClose?(): void }): ReactNode {
  return (
    <Menu className="menu" aria-label={label} autoFocus="first" {...(onClose && { onClose })}>
      {groups.map((entries, group) => (
        <MenuSection key={group} className="menu-group" {...checkedIn(entries)}>
          {entries.map((entry) => (
            <MenuItem
              key={entry.label}
              id={entry.label}
              className="menu-item"
              textValue={entry.label}
              isDisabled={entry.enabled === false}
              shouldCloseOnSelect
              onAction={() => entry.run()}
            >
              <Check size={13} aria-hidden visibility={entry.checked ? 'visible' : 'hidden'} />
              <span className="truncate">{entry.label}</span>
              <Shortcut keys={entry.shortcut} />
            </MenuItem>
          ))}
        </MenuSection>
      ))}
    </Menu>
  );
}

function checkedIn(entries: MenuEntry[]): { selectionMode?: 'multiple'; selectedKeys?: string[] } {
  if (entries.every(({ checked }) => checked === undefined)) return {};
  return {
    selectionMode: 'multiple',
    selectedKeys: entries.filter(({ checked }) => checked).map(({ label }) => label),
  };
}
