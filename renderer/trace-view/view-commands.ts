import { Level } from '../../engine/trace/vocabulary.ts';
import { type Command, useCommands } from '../commands/registry.ts';
import { toggled } from '../lists.ts';
import { useRemembered } from '../settings/remembered.ts';
import { NO_FILTER, NOISES, rememberNoise } from './noise.ts';
import type { TimeMode } from './time-text.ts';
import { useController, useView } from './view-context.ts';

export const LEVEL_CHOICES: { level: Level; name: string; label: string }[] = [
  { level: Level.Packet, name: 'Packets', label: 'Show Packets' },
  { level: Level.Transaction, name: 'Transactions', label: 'Show Transactions' },
  { level: Level.Split, name: 'Splits', label: 'Show Split Transactions' },
  { level: Level.Transfer, name: 'Transfers', label: 'Show Transfers' },
];

export const TIME_CHOICES: { mode: TimeMode; heading: string; label: string }[] = [
  { mode: 'relative', heading: 'Time (s)', label: 'Relative Time' },
  { mode: 'absolute', heading: 'Absolute time', label: 'Absolute Time' },
  { mode: 'delta', heading: 'Delta (s)', label: 'Delta Time' },
];

export function useTimeMode(): [TimeMode, (mode: TimeMode) => void] {
  const [stored, setMode] = useRemembered('trace.timeMode', 'relative');
  return [TIME_CHOICES.find(({ mode }) => mode === stored)?.mode ?? 'relative', setMode];
}

/** The View menu's part: what the rows are, and how they tell time. */
export function ViewCommands(): null {
  const counts = useView(({ view }) => view.summary.counts);
  const controller = useController();
  const currentLevel = useView((state) => state.level);
  const hiddenNoise = useView((state) => state.filter.hiddenNoise);
  const hasReference = useView((state) => state.timeReference !== undefined);
  const [timeMode, setTimeMode] = useTimeMode();

  const levels = LEVEL_CHOICES.map(({ level, label }, position): Command => ({
    id: `view.level.${level}`,
    label,
    menu: 'View',
    group: 1,
    shortcut: `Mod+${position + 1}`,
    checked: level === currentLevel,
    enabled: counts[level] > 0 || level === Level.Transfer,
    run: () => controller.setLevel(level),
  }));
  const noises = NOISES.map(({ noise, label }, position): Command => ({
    id: `view.hide.${noise}`,
    label,
    menu: 'View',
    group: 2,
    shortcut: `Mod+Shift+${position + 1}`,
    checked: hiddenNoise.includes(noise),
    enabled: counts[Level.Packet] > 0,
    run: () => {
      const changed = toggled(controller.state.filter.hiddenNoise, noise);
      rememberNoise(changed);
      return controller.setFilter({ hiddenNoise: changed });
    },
  }));
  const time = { menu: 'View', group: 3, submenu: 'Time' } as const;
  const rows = { menu: 'View', group: 3 } as const;
  useCommands([
    ...levels,
    ...noises,
    {
      id: 'view.showAll',
      label: 'Show Everything',
      menu: 'View',
      group: 2,
      run: () => controller.setFilter(NO_FILTER),
    },
    ...TIME_CHOICES.map(({ mode, label }) => ({
      ...time,
      id: `view.time.${mode}`,
      label,
      checked: mode === timeMode,
      run: () => setTimeMode(mode),
    })),
    {
      ...time,
      id: 'view.setReference',
      label: 'Count Time from This Event',
      shortcut: 'Mod+T',
      run: () => {
        controller.store.setState({ timeReference: controller.state.selected?.time });
        setTimeMode('relative');
      },
    },
    {
      ...time,
      id: 'view.clearReference',
      label: 'Count Time from the Start',
      shortcut: 'Mod+Shift+T',
      enabled: hasReference,
      run: () => controller.store.setState({ timeReference: undefined }),
    },
    { ...rows, id: 'view.expand', label: 'Expand Down to Packets', run: () => controller.expandSelected(true, true) },
    { ...rows, id: 'view.collapseAll', label: 'Collapse All', run: () => controller.collapseAll() },
  ]);
  return null;
}
