import { type KeyboardEvent, type ReactNode, useCallback, useRef, useState } from 'react';
import type { OutputLine } from '../../electron/output/contract.ts';
import type { RunSummary } from '../../electron/runs/contract.ts';
import { matchesShortcut } from '../commands/shortcuts.ts';
import { invoke, IS_MAC } from '../ipc.ts';
import { showSource } from '../library/editing.ts';
import { reveal } from '../shell/layout.ts';
import { eventName } from '../trace-view/event-names.ts';
import { goToEvent } from '../traces/navigation.ts';
import { VirtualList } from '../ui/VirtualList.tsx';
import { useLines } from './use-lines.ts';

const LINE_HEIGHT = 19;

export interface LineSelection {
  anchor: number;
  cursor: number;
}

interface Props {
  run: RunSummary;
  highlight: string;
  selection: LineSelection | undefined;
  onSelect(selection: LineSelection | undefined): void;
  onCopy(): void;
}

export function rangeOf({ anchor, cursor }: LineSelection): { first: number; count: number } {
  return { first: Math.min(anchor, cursor), count: Math.abs(cursor - anchor) + 1 };
}

/** Asks only for the lines in view. It stays at the end as more arrive, until the user scrolls up or picks a line. */
export function OutputLines({ run, highlight, selection, onSelect, onCopy }: Props): ReactNode {
  const { lineCount } = run;
  // A run that is over is read from its first finding, but an error stands in its last lines.
  const [shown, setShown] = useState({ first: 0, end: 0, isAtEnd: !run.result || run.result.verdict === 'ERROR' });
  const lineAt = useLines(run, shown.first, shown.end);
  const isExtending = useRef(false);
  const onRowsShown = useCallback(
    (first: number, end: number) =>
      setShown((was) => ({ first, end, isAtEnd: end >= lineCount || (was.isAtEnd && first >= was.first) })),
    [lineCount],
  );
  if (lineCount === 0) return <p className="empty">{run.result ? 'The script printed nothing.' : 'No output yet.'}</p>;

  const range = selection ? rangeOf(selection) : { first: 0, count: 0 };
  const isSelected = (line: number): boolean => line >= range.first && line < range.first + range.count;
  const moveTo = (cursor: number, extend: boolean): void => {
    onSelect({ anchor: extend ? (selection?.anchor ?? cursor) : cursor, cursor });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (matchesShortcut(event, 'Mod+A', IS_MAC)) onSelect({ anchor: 0, cursor: lineCount - 1 });
    else if (matchesShortcut(event, 'Mod+C', IS_MAC)) onCopy();
    else if (event.key === 'Enter' && selection) void followLine(run, selection.cursor);
    else return;
    event.preventDefault();
  };
  // Said outright, since in a fast stream the next lines would undo the scrolling before it was noticed.
  const stopFollowing = (): void => setShown((was) => ({ ...was, isAtEnd: false }));
  const onActivate = (line: number): void => {
    const wantsToFollow = line === lineCount - 1 && !run.result && !isExtending.current;
    if (!wantsToFollow) return moveTo(line, isExtending.current);
    onSelect(undefined);
    setShown((was) => ({ ...was, isAtEnd: true }));
  };
  return (
    <div className="column" onWheel={({ deltaY }) => deltaY < 0 && stopFollowing()} onPointerDown={stopFollowing}>
      <VirtualList
        className="output-lines mono"
        role="listbox"
        label={`Output of ${run.name}`}
        aria-multiselectable
        count={lineCount}
        rowHeight={LINE_HEIGHT}
        activeRow={selection?.cursor ?? (shown.isAtEnd ? lineCount - 1 : undefined)}
        onActivate={onActivate}
        onRowsShown={onRowsShown}
        onKeyDownCapture={({ shiftKey }) => (isExtending.current = shiftKey)}
        onKeyDown={onKeyDown}
      >
        {(line, id) => {
          const content = lineAt(line);
          return (
            <div
              key={line}
              id={id}
              className={`output-line ${content?.severity ?? ''}`}
              style={{ height: LINE_HEIGHT }}
              role="option"
              aria-busy={!content}
              aria-selected={isSelected(line)}
              aria-posinset={line + 1}
              aria-setsize={lineCount}
              aria-label={content?.text.trim() ? undefined : 'Empty line'}
              onClick={({ shiftKey }) => {
                moveTo(line, shiftKey);
                if (!shiftKey) void followLine(run, line);
              }}
              onContextMenu={() => isSelected(line) || moveTo(line, false)}
            >
              <span className="output-text">{content && marked(content.text, highlight)}</span>
              <span className="output-target">{content && targetOf(content)}</span>
            </div>
          );
        }}
      </VirtualList>
    </div>
  );
}

function targetOf({ source, event, writtenFile }: OutputLine): string | undefined {
  if (source) return source.line === undefined ? 'Open script' : `Line ${source.line}`;
  if (writtenFile) return 'Show in folder';
  return event && eventName(event);
}

async function followLine({ id, traceId }: RunSummary, line: number): Promise<void> {
  const [content] = await invoke('output.lines', { runId: id, first: line, count: 1 });
  if (content?.source) await showSource(content.source);
  else if (content?.writtenFile) await invoke('shell.showInFolder', content.writtenFile);
  else if (content?.event) {
    reveal('trace');
    goToEvent(traceId, content.event);
  }
}

function marked(text: string, wanted: string): ReactNode {
  if (wanted === '') return text;
  const pattern = new RegExp(`(${wanted.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')})`, 'i');
  return text.split(pattern).map((part, position) => (position % 2 ? <mark key={position}>{part}</mark> : part));
}
