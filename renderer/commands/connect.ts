import { invoke, IS_MAC, listen } from '../ipc.ts';
import { isEnabled, runCommand, useCommandList } from './registry.ts';
import { matchesShortcut } from './shortcuts.ts';

/** Connects the registry to the native menus and the keyboard. */
export function connectCommands(): void {
  let timer: number | undefined;
  useCommandList.subscribe(() => {
    clearTimeout(timer);
    timer = window.setTimeout(sendMenu);
  });
  listen('shell.command', (id) => {
    if (!isModalOpen()) runCommand(id);
    // A native check item has flipped itself, whatever the command did.
    if (useCommandList.getState().some((command) => command.id === id && command.checked !== undefined)) sendMenu();
  });
  // While capturing, because widgets stop the keys that they do not use from bubbling.
  window.addEventListener('keydown', runShortcut, { capture: true });
}

function sendMenu(): void {
  const commands = useCommandList.getState();
  void invoke(
    'shell.setMenu',
    commands.flatMap(({ run: _run, menu, ...rest }) => (menu ? [{ ...rest, menu }] : [])),
  );
}

function runShortcut(event: KeyboardEvent): void {
  const matches = (shortcut?: string): boolean => shortcut !== undefined && matchesShortcut(event, shortcut, IS_MAC);
  const command = useCommandList.getState().find((one) => matches(one.shortcut) && isEnabled(one));
  if (!command || isModalOpen() || isTyping(event)) return;
  // An element keeps keys for itself by listing them: data-own-keys="Mod+F F3".
  const owner = (event.target as Element).closest?.<HTMLElement>('[data-own-keys]');
  if (owner?.dataset.ownKeys?.split(' ').some(matches)) return;
  event.preventDefault();
  event.stopPropagation();
  command.run();
}

function isModalOpen(): boolean {
  return document.querySelector('.modal-overlay') !== null;
}

function isTyping({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const isInField = (target as Element).matches?.('input, textarea, [role=textbox]');
  // Option types characters and moves by words on macOS.
  const isCommandKey = ctrlKey || metaKey || (altKey && !IS_MAC) || /^F\d+$/.test(key);
  return isInField && !isCommandKey;
}
