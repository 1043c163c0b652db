import { type ReactNode, useState } from 'react';
import { counted } from '../../engine/common/number-text.ts';
import type { ExportFormat } from '../../engine/export/export-types.ts';
import { Level } from '../../engine/trace/vocabulary.ts';
import type { DeviceNode } from '../../engine/view/view-types.ts';
import { useCommands } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { fileName } from '../text.ts';
import { LEVEL_CHOICES } from '../trace-view/view-commands.ts';
import { useController, useView } from '../trace-view/view-context.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Checkbox.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { RadioGroup } from '../ui/RadioGroup.tsx';
import { showToast } from '../ui/toasts.tsx';

const FORMATS: [ExportFormat, string][] = [
  ['pcapng', 'pcapng'],
  ['csv', 'CSV'],
  ['jsonl', 'JSON lines'],
  ['payload', 'Endpoint payload'],
];
const ENDPOINT_IN = 0x80;

export function ExportCommand(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const enabled = useView(({ isLoading, exportFraction }) => !isLoading && exportFraction === undefined);
  useCommands([
    {
      id: 'trace.export',
      label: 'Export…',
      menu: 'File',
      group: 7,
      shortcut: 'Mod+E',
      enabled,
      run: () => setOpen(true),
    },
  ]);
  return isOpen && <ExportDialog onClose={() => setOpen(false)} />;
}

function ExportDialog({ onClose }: { onClose(): void }): ReactNode {
  const { id, state } = useController();
  const endpoints = endpointChoices(useView(({ devices }) => devices));
  const [format, setFormat] = useState<ExportFormat>('pcapng');
  const [level, setLevel] = useState(state.level);
  const [isFiltered, setFiltered] = useState(true);
  const [chosen, setChosen] = useState(
    Math.max(
      0,
      endpoints.findIndex(({ key }) => key === state.selected?.endpoint?.key),
    ),
  );
  const levels = LEVEL_CHOICES.filter(
    (one) => state.view.summary.counts[one.level] > 0 || one.level === Level.Transfer,
  );

  const start = async (): Promise<void> => {
    onClose();
    const endpoint = format === 'payload' ? endpoints[chosen]?.endpoint : undefined;
    const result = await invoke('trace.export', { id, format, level, isFiltered, endpoint });
    if (!result) return;
    const { path, events, bytes, warnings } = result;
    const amount = format === 'payload' ? counted(bytes, 'byte') : counted(events, 'event');
    showToast([`Exported ${amount} to ${fileName(path)}.`, ...warnings].join(' '), 'info', {
      label: 'Show in Folder',
      run: () => invoke('shell.showInFolder', path),
    });
  };
  return (
    <Dialog
      title="Export"
      width={480}
      onClose={onClose}
      onSubmit={start}
      buttons={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" isDisabled={format === 'payload' && endpoints.length === 0}>
            Export…
          </Button>
        </>
      }
    >
      <RadioGroup label="Format" options={FORMATS} value={format} onChange={setFormat} />
      {(format === 'csv' || format === 'jsonl') && (
        <RadioGroup
          label="Rows"
          options={levels.map((one) => [one.level, one.name])}
          value={level}
          onChange={setLevel}
        />
      )}
      {format === 'payload' && (
        <label className="field">
          Endpoint
          <select className="input" value={chosen} onChange={({ target }) => setChosen(Number(target.value))}>
            {endpoints.map(({ label }, position) => (
              <option key={position} value={position}>
                {label}
              </option>
            ))}
          </select>
        </label>
      )}
      <Checkbox isSelected={isFiltered} onChange={setFiltered}>
        Leave out what the current filter hides
      </Checkbox>
    </Dialog>
  );
}

interface EndpointChoice {
  key: string;
  label: string;
  endpoint: { device: number; endpointAddress: number };
}

/** A control endpoint carries data both ways, so it is offered twice. */
function endpointChoices(devices: DeviceNode[]): EndpointChoice[] {
  return devices.flatMap(({ index: device, address, name: deviceName, endpoints }) =>
    endpoints.flatMap(({ key, name, endpointAddress, isControl }) => {
      const choice = (way: string, bit: number): EndpointChoice => ({
        key,
        label: `${address}.${name}${way}, ${deviceName}`,
        endpoint: { device, endpointAddress: endpointAddress | bit },
      });
      return isControl ? [choice(' IN', ENDPOINT_IN), choice(' OUT', 0)] : [choice('', 0)];
    }),
  );
}
