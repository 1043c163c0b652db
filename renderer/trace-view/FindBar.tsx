import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useCommands } from '../commands/registry.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { RadioGroup } from '../ui/RadioGroup.tsx';
import { focusRows } from './focus-rows.ts';
import { useController } from './view-context.ts';

type Kind = 'text' | 'bytes';

const KINDS: [Kind, string][] = [
  ['text', 'Text'],
  ['bytes', 'Hex bytes'],
];
const PLACEHOLDERS: Record<Kind, string> = { text: 'Words of a row, or text in its payload', bytes: '55 53 42 43' };

export function FindBar(): ReactNode {
  const controller = useController();
  const [isOpen, setOpen] = useState(false);
  const [search, setSearch] = useState<{ kind: Kind; text: string }>({ kind: 'text', text: '' });
  const [message, setMessage] = useState('');
  const input = useRef<HTMLInputElement>(null);

  const open = (): void => {
    flushSync(() => setOpen(true));
    input.current?.focus();
    input.current?.select();
  };
  const close = (): void => {
    controller.cancelFind();
    setOpen(false);
    focusRows();
  };
  const find = async (direction: 1 | -1): Promise<void> => {
    if (search.text === '') return open();
    setOpen(true);
    setMessage('');
    await controller.find(search, direction).then(
      (outcome) => setMessage(outcome === 'absent' ? 'Not found in the rows on view.' : ''),
      (error: Error) => setMessage(error.message),
    );
  };
  const edit = (change: Partial<typeof search>): void => {
    setSearch({ ...search, ...change });
    setMessage('');
  };
  const menu = { menu: 'Edit', group: 1 } as const;
  useCommands([
    { ...menu, id: 'find.open', label: 'Find in Trace…', shortcut: 'Mod+F', run: open },
    { ...menu, id: 'find.next', label: 'Find Next', shortcut: 'F3', run: () => find(1) },
    { ...menu, id: 'find.previous', label: 'Find Previous', shortcut: 'Shift+F3', run: () => find(-1) },
  ]);

  if (!isOpen) return null;
  const handleKey = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') close();
    if (event.key === 'Enter' && event.target instanceof HTMLInputElement) void find(event.shiftKey ? -1 : 1);
  };
  return (
    <div className="bar find-bar" role="search" aria-label="Find in trace" onKeyDownCapture={handleKey}>
      <input
        ref={input}
        className="input"
        aria-label="Find"
        placeholder={PLACEHOLDERS[search.kind]}
        value={search.text}
        onChange={({ target }) => edit({ text: target.value })}
      />
      <CommandButton id="find.previous" icon={ChevronUp} />
      <CommandButton id="find.next" icon={ChevronDown} />
      <RadioGroup label="as" options={KINDS} value={search.kind} onChange={(kind) => edit({ kind })} />
      <span className="problem truncate spacer" role="status" title={message}>
        {message}
      </span>
      <IconButton icon={X} label="Close Find" onPress={close} />
    </div>
  );
}
