/** The one list of commands, which feeds the native menus, the shortcuts, toolbar buttons and the palette. */
import { useEffect, useId, useRef } from 'react';
import { create } from 'zustand';
import type { MenuName } from '../../electron/shell/contract.ts';

export interface Command {
  id: string;
  label: string;
  /** Without one, the command is in the palette only. */
  menu?: MenuName;
  /** Groups are sorted by this number and set apart by lines. */
  group?: number;
  submenu?: string;
  /** Such as `Mod+Shift+P`, `Alt+ArrowLeft` or `F5`. `Mod` is Command on macOS and Ctrl elsewhere. */
  shortcut?: string;
  enabled?: boolean;
  /** Makes it a check item. */
  checked?: boolean;
  run(): unknown;
}

const byOwner = new Map<string, Command[]>();

export const useCommandList = create<Command[]>(() => []);

/** Offers commands for as long as the calling component is mounted. The list may be built anew on every render. */
export function useCommands(commands: Command[]): void {
  const owner = useId();
  const latest = useRef(commands);
  const appearance = JSON.stringify(commands);

  useEffect(() => {
    latest.current = commands;
  });
  useEffect(() => {
    const runLatest = (id: string): unknown => latest.current.find((command) => command.id === id)?.run();
    const described: Omit<Command, 'run'>[] = JSON.parse(appearance);
    byOwner.set(
      owner,
      described.map((command) => ({ ...command, run: () => runLatest(command.id) })),
    );
    publish();
  }, [owner, appearance]);
  useEffect(
    () => () => {
      byOwner.delete(owner);
      publish();
    },
    [owner],
  );
}

export function useCommand(id: string): Command | undefined {
  return useCommandList((commands) => commands.find((command) => command.id === id));
}

export function isEnabled(command: Command | undefined): command is Command {
  return command !== undefined && command.enabled !== false;
}

export function runCommand(id: string): void {
  useCommandList
    .getState()
    .find((command) => command.id === id && isEnabled(command))
    ?.run();
}

function publish(): void {
  useCommandList.setState([...byOwner.values()].flat(), true);
}
