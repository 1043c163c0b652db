/** Builds the native menu bar from the page's commands. */
import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { emit } from '../ipc/router.ts';
import { MENU_NAMES, type MenuCommand, type MenuName } from './contract.ts';

const IS_MAC = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };

const LEADING: Partial<Record<MenuName, Item[][]>> = {
  Edit: [
    [{ role: 'undo' }, { role: 'redo' }],
    [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
  ],
};
const TRAILING: Partial<Record<MenuName, Item[][]>> = {
  File: IS_MAC ? [] : [[{ role: 'quit', accelerator: 'Ctrl+Q' }]],
  View: [[{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }]],
};

export function setMenu(commands: MenuCommand[]): void {
  const menus: Item[] = MENU_NAMES.map((name) => {
    const own = commands.filter((command) => command.menu === name);
    const groups = [...(LEADING[name] ?? []), ...groupsOf(own), ...(TRAILING[name] ?? [])];
    return { label: `&${name}`, submenu: separated(groups) };
  }).filter(({ submenu }) => submenu.length > 0);
  if (IS_MAC) {
    menus.splice(-1, 0, { role: 'windowMenu' });
    menus.unshift({ role: 'appMenu' });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
}

function groupsOf(commands: MenuCommand[]): Item[][] {
  const numbers = [...new Set(commands.map(({ group = 0 }) => group))].sort((left, right) => left - right);
  return numbers.map((number) => nestSubmenus(commands.filter(({ group = 0 }) => group === number)));
}

function separated(groups: Item[][]): Item[] {
  return groups.flatMap((group, index) => (index === 0 ? group : [SEPARATOR, ...group]));
}

function nestSubmenus(commands: MenuCommand[]): Item[] {
  return commands.flatMap((command) => {
    if (command.submenu === undefined) return [toItem(command)];
    const siblings = commands.filter(({ submenu }) => submenu === command.submenu);
    return siblings[0] === command ? [{ label: command.submenu, submenu: siblings.map(toItem) }] : [];
  });
}

function toItem({ id, label, shortcut, enabled = true, checked }: MenuCommand): Item {
  return {
    id,
    label: label.replaceAll('&', '&&'),
    type: checked === undefined ? 'normal' : 'checkbox',
    checked,
    enabled,
    accelerator: shortcut?.replace('Mod', 'CmdOrCtrl').replace('Arrow', ''),
    // Shown only. The page handles the keys, since it knows what has the focus.
    registerAccelerator: false,
    click: () => emit('shell.command', id),
  };
}
