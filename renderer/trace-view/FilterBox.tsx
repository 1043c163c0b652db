import { Funnel, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useId, useRef, useState } from 'react';
import { useCommands } from '../commands/registry.ts';
import { useRemembered } from '../settings/remembered.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { focusRows } from './focus-rows.ts';
import { useController, useView } from './view-context.ts';

const MOST_RECENT = 12;

/** Takes a CSL expression over `in.`, and applies it on Enter. */
export function FilterBox(): ReactNode {
  const controller = useController();
  const applied = useView(({ filter }) => filter.expression);
  const [draft, setDraft] = useState<string>();
  const [error, setError] = useState<string>();
  const [recent, setRecent] = useRemembered<string[]>('trace.recentFilters', []);
  const input = useRef<HTMLInputElement>(null);
  const id = useId();
  const text = draft ?? applied;

  const focus = (): void => {
    input.current?.focus();
    input.current?.select();
  };
  useCommands([
    { id: 'view.filter', label: 'Filter by Expression', menu: 'Edit', group: 1, shortcut: 'Mod+L', run: focus },
  ]);

  const edit = (typed: string | undefined): void => {
    setDraft(typed);
    setError(undefined);
  };
  const apply = (expression: string): Promise<void> =>
    controller.setFilter({ expression }).then(
      () => {
        setDraft((typed) => (typed?.trim() === expression ? undefined : typed));
        if (expression) setRecent([...new Set([expression, ...recent])].slice(0, MOST_RECENT));
      },
      ({ message }: Error) => setError(message),
    );
  const clear = (): void => {
    edit(undefined);
    void apply('');
  };
  const handleKey = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') void apply(text.trim());
    if (event.key === 'Escape') {
      edit(undefined);
      focusRows();
    }
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    edit(recent[Math.min(recent.length - 1, recent.indexOf(text) + step)] ?? '');
  };

  return (
    <div className={`search-field filter-box ${applied && text === applied ? 'applied' : ''}`}>
      <Funnel size={13} aria-hidden />
      <input
        ref={input}
        className="input mono"
        aria-label="Filter"
        aria-invalid={error !== undefined}
        aria-describedby={error && id}
        data-invalid={error !== undefined || undefined}
        placeholder="Filter, such as in.Addr == 4"
        value={text}
        onChange={({ target }) => edit(target.value)}
        onKeyDown={handleKey}
      />
      {(text || applied) && <IconButton icon={X} label="Clear Filter" onPress={clear} />}
      {error && (
        <p id={id} className="filter-error selectable" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
