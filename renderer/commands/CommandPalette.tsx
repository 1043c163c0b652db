import { type ReactNode, useState } from 'react';
import { Autocomplete, Dialog, Menu, MenuItem, Modal, ModalOverlay } from 'react-aria-components';
import { containsWords } from '../text.ts';
import { Shortcut } from '../ui/Shortcut.tsx';
import { SearchField } from '../ui/TextField.tsx';
import './palette.css';
import { type Command, isEnabled, runCommand, useCommandList, useCommands } from './registry.ts';

const OWN_ID = 'palette.open';

export function CommandPalette(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  useCommands([
    {
      id: OWN_ID,
      label: 'Command Palette…',
      menu: 'View',
      group: -1,
      shortcut: 'Mod+Shift+P',
      run: () => setOpen(true),
    },
  ]);
  return (
    <ModalOverlay className="modal-overlay palette-overlay" isOpen={isOpen} onOpenChange={setOpen} isDismissable>
      <Modal className="modal palette">
        <Dialog aria-label="Command Palette">
          <Choices onClose={() => setOpen(false)} />
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}

function Choices({ onClose }: { onClose(): void }): ReactNode {
  const commands = useCommandList()
    .filter((command) => command.id !== OWN_ID && isEnabled(command))
    .sort((left, right) => titleOf(left).localeCompare(titleOf(right)));
  const choose = (id: string): void => {
    onClose();
    // Once the focus is back where it was, so that a command may move it.
    requestAnimationFrame(() => requestAnimationFrame(() => runCommand(id)));
  };
  return (
    <Autocomplete filter={containsWords}>
      <SearchField label="Command" placeholder="Type a command" autoFocus />
      <div className="palette-choices" role="group" aria-label="Matches" tabIndex={0}>
        <Menu
          className="menu"
          aria-label="Commands"
          renderEmptyState={() => <p className="empty">No command matches.</p>}
        >
          {commands.map((command) => (
            <MenuItem
              key={command.id}
              id={command.id}
              className="menu-item"
              textValue={titleOf(command)}
              onAction={() => choose(command.id)}
            >
              <span className="truncate">{titleOf(command)}</span>
              <Shortcut keys={command.shortcut} />
            </MenuItem>
          ))}
        </Menu>
      </div>
    </Autocomplete>
  );
}

function titleOf({ menu, submenu, label }: Command): string {
  return [submenu ?? menu, label].filter(Boolean).join(': ');
}
