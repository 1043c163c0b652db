import type { ReactNode } from 'react';
import type { ViewFilter } from '../../engine/view/view-types.ts';
import { useCommandList } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { ContextMenu, type MenuEntry } from '../ui/Menu.tsx';
import { eventName } from './event-names.ts';
import { type Clock, timeText } from './time-text.ts';
import { useController, useView } from './view-context.ts';
import type { ViewController } from './view-controller.ts';
import type { ViewState } from './view-state.ts';

export function RowMenu({ clock, children }: { clock: Clock; children: ReactNode }): ReactNode {
  const controller = useController();
  const commands = useCommandList();
  const endpoint = useView((state) => state.selected?.endpoint);
  const named = (...ids: string[]): MenuEntry[] => ids.flatMap((id) => commands.filter((command) => command.id === id));

  const filterEntries = (device: number, key: string): MenuEntry[] => {
    const change = (label: string, changeOf: (state: ViewState) => Partial<ViewFilter>): MenuEntry => ({
      label,
      run: () => controller.setFilter(changeOf(controller.state)),
    });
    return [
      change('Hide This Endpoint', ({ filter }) => ({ hiddenEndpoints: [...filter.hiddenEndpoints, key] })),
      change('Hide This Device', ({ filter }) => ({ hiddenDevices: [...filter.hiddenDevices, device] })),
      change('Show Only This Endpoint', ({ devices }) => ({
        hiddenDevices: [],
        hiddenEndpoints: devices
          .flatMap(({ endpoints }) => endpoints.map((one) => one.key))
          .filter((one) => one !== key),
      })),
      change('Show Only This Device', ({ devices }) => ({
        hiddenDevices: devices.map(({ index }) => index).filter((index) => index !== device),
        hiddenEndpoints: [],
      })),
    ];
  };
  const groups = [
    named('markers.edit', 'view.setReference'),
    named('view.expand', 'view.collapseAll'),
    [...(endpoint ? filterEntries(endpoint.device, endpoint.key) : []), ...named('view.showAll')],
    [{ label: 'Copy Row', shortcut: 'Mod+C', run: () => copyRow(controller, clock) }],
  ];
  return (
    <ContextMenu label="Event" groups={groups}>
      {children}
    </ContextMenu>
  );
}

export function copyRow({ state: { selected: row } }: ViewController, clock: Clock): void {
  if (!row) return;
  const summary = [row.problems.join(', '), row.summary, row.preview].filter(Boolean).join(' ');
  const time = timeText(row, clock).replaceAll(' ', '');
  const cells = [eventName(row.event), time, row.target, row.kind.text, summary, row.length, row.outcome?.text];
  void invoke('shell.copyText', cells.join('\t'));
}
