import { ChevronDown, ChevronUp, Copy, Save } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import type { RunSummary } from '../../electron/runs/contract.ts';
import { counted } from '../../engine/common/number-text.ts';
import { matchesShortcut } from '../commands/shortcuts.ts';
import { invoke, IS_MAC } from '../ipc.ts';
import { Cautions, RunStatus, useCautions } from '../runs/RunStatus.tsx';
import { showOutputOf } from '../runs/store.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { ContextMenu } from '../ui/Menu.tsx';
import { SearchField } from '../ui/TextField.tsx';
import { showToast } from '../ui/toasts.tsx';
import { type LineSelection, OutputLines, rangeOf } from './OutputLines.tsx';
import { saveOutput } from './save-output.ts';

/** One run: its verdict with all that qualifies it, and its lines. */
export function RunOutput({ run }: { run: RunSummary }): ReactNode {
  const [selection, setSelection] = useState<LineSelection>();
  const search = useLineSearch(run.id, selection?.cursor, (line) => setSelection({ anchor: line, cursor: line }));
  const searchInput = useRef<HTMLInputElement>(null);

  const copy = async (range = { first: 0, count: run.lineCount }): Promise<void> => {
    await invoke('output.copy', { runId: run.id, ...range });
    showToast(`Copied ${counted(range.count, 'line')}.`);
  };
  const copySelection = (): unknown => selection && copy(rangeOf(selection));
  const save = (): unknown => saveOutput([run]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const isFindKey = event.key === 'F3' || (event.key === 'Enter' && event.target === searchInput.current);
    if (isFindKey) search.find(event.shiftKey ? -1 : 1);
    else if (matchesShortcut(event, 'Mod+F', IS_MAC)) searchInput.current?.select();
    else if (matchesShortcut(event, 'Mod+S', IS_MAC)) save();
    else return;
    event.preventDefault();
  };

  return (
    <div
      className="column"
      data-own-keys="Mod+F F3 Shift+F3 Mod+S Mod+C Mod+A"
      onKeyDownCapture={onKeyDown}
      // A worse result that comes later must not take the place of what is being read.
      onFocus={() => showOutputOf(run.scriptPath)}
    >
      <div className="bar output-bar">
        <span className="output-status" role="status" aria-label="Verdict">
          <RunStatus run={run} />
        </span>
        <span className={`truncate ${run.result?.error ? 'tone-bad' : 'muted'}`} title={run.result?.error}>
          {run.result?.error ?? figuresOf(run)}
        </span>
        <span className="spacer" />
        <span className="tone-bad" role="status">
          {search.isMissing && 'No match'}
        </span>
        <SearchField label="Search output" inputRef={searchInput} value={search.text} onChange={search.setText} />
        <IconButton icon={ChevronUp} label="Previous Match" isDisabled={!search.text} onPress={() => search.find(-1)} />
        <IconButton icon={ChevronDown} label="Next Match" isDisabled={!search.text} onPress={() => search.find(1)} />
        <span className="bar-divider" />
        <IconButton icon={Copy} label="Copy All" onPress={() => copy()} />
        <IconButton icon={Save} label="Save Output" shortcut="Mod+S" onPress={save} />
      </div>
      <Cautions cautions={useCautions(run)} />
      <ContextMenu
        label="Output"
        groups={[
          [
            { label: 'Copy', shortcut: 'Mod+C', enabled: selection !== undefined, run: copySelection },
            { label: 'Copy All', run: () => copy() },
            { label: 'Save Output…', shortcut: 'Mod+S', run: save },
          ],
        ]}
      >
        <OutputLines
          run={run}
          highlight={search.text}
          selection={selection}
          onSelect={setSelection}
          onCopy={copySelection}
        />
      </ContextMenu>
    </div>
  );
}

function figuresOf({ result, lineCount }: RunSummary): string {
  const ended = result ? [`${counted(result.eventsDelivered, 'event')} in ${result.seconds.toFixed(2)} s`] : [];
  return [...ended, counted(lineCount, 'line')].join(' · ');
}

interface LineSearch {
  text: string;
  isMissing: boolean;
  setText(text: string): void;
  find(step: 1 | -1): void;
}

/** Searches as the text is typed, from the line that the cursor is on. */
function useLineSearch(runId: number, cursor: number | undefined, onFound: (line: number) => void): LineSearch {
  const [text, setText] = useState('');
  const [isMissing, setMissing] = useState(false);
  const latest = useRef(0);
  const look = async (wanted: string, from: number, step: 1 | -1): Promise<void> => {
    const attempt = ++latest.current;
    const line = wanted === '' ? undefined : await invoke('output.find', { runId, text: wanted, from, step });
    if (attempt !== latest.current) return;
    setMissing(wanted !== '' && line === undefined);
    if (line !== undefined) onFound(line);
  };
  return {
    text,
    isMissing,
    setText: (typed) => {
      setText(typed);
      void look(typed, cursor ?? 0, 1);
    },
    find: (step) => void look(text, cursor === undefined ? Math.min(step, 0) : cursor + step, step),
  };
}
