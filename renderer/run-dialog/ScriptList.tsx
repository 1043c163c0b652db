import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { runCommand } from '../commands/registry.ts';
import { matchesShortcut } from '../commands/shortcuts.ts';
import { IS_MAC } from '../ipc.ts';
import { useLibrary } from '../library/store.ts';
import { toggled } from '../lists.ts';
import { showOutputOf } from '../runs/store.ts';
import { useRemembered } from '../settings/remembered.ts';
import { useShown } from '../shell/layout.ts';
import { ContextMenu } from '../ui/Menu.tsx';
import { rowAfterKey } from '../ui/row-scrolling.ts';
import { Twisty } from '../ui/Tree.tsx';
import { FolderCells, ScriptCells } from './ScriptCells.tsx';
import { useScriptMenu } from './script-menu.ts';
import { linesOf, type ScriptLine } from './script-tree.ts';
import { selectIds, useListedScripts, useSearch, useSelectedIds } from './selection.ts';

const INDENT = 14;
const PAGE_ROWS = 16;

/** Plain elements: React Aria's tree takes too long to draw even the shipped scripts. */
export function ScriptList(): ReactNode {
  const scripts = useListedScripts();
  const selected = useSelectedIds();
  const isSearching = useSearch() !== '';
  const isLoaded = useLibrary((library) => library.isLoaded);
  const hasGrid = useShown('grid');
  const menu = useScriptMenu();
  const [collapsed, setCollapsed] = useRemembered<string[]>('scripts.collapsed', []);
  const lines = useMemo(() => linesOf(scripts, isSearching ? [] : collapsed), [scripts, isSearching, collapsed]);
  const list = useRef<HTMLDivElement>(null);
  /** Where a range that is selected with Shift begins. */
  const anchorId = useRef(selected[0]);
  const [focusedId, setFocusedId] = useState<string>();
  const rowOf = (id: string | undefined): number => lines.findIndex((line) => line.id === id);
  const cursor = Math.max(0, rowOf(focusedId ?? selected[0]));

  const onlySelectedRow = selected.length === 1 ? rowOf(selected[0]) : -1;
  useEffect(() => {
    list.current?.children[onlySelectedRow]?.scrollIntoView({ block: 'nearest' });
  }, [onlySelectedRow]);

  const focusRow = (row: number): void => (list.current!.children[row] as HTMLElement).focus();
  const select = (row: number, how: 'alone' | 'range' | 'toggle'): void => {
    const { id, isOpen } = lines[row];
    if (how !== 'range' || rowOf(anchorId.current) < 0) anchorId.current = id;
    const anchor = rowOf(anchorId.current);
    if (how === 'toggle') selectIds(toggled(selected, id));
    else selectIds(lines.slice(Math.min(anchor, row), Math.max(anchor, row) + 1).map((line) => line.id));
    if (how === 'alone' && isOpen === undefined) showOutputOf(id);
  };
  const fold = ({ id }: ScriptLine): void => {
    if (!isSearching) setCollapsed(toggled(collapsed, id));
  };
  const handleKey = (event: KeyboardEvent): void => {
    const { key, shiftKey } = event;
    const line = lines[cursor];
    const parent = key === 'ArrowLeft' && line.parentId ? rowOf(line.parentId) : undefined;
    const row = parent ?? rowAfterKey(key, cursor, { count: lines.length, top: 0, visible: PAGE_ROWS });
    if (line.isOpen !== undefined && key === (line.isOpen ? 'ArrowLeft' : 'ArrowRight')) fold(line);
    else if (row !== undefined) {
      focusRow(row);
      if (!hasModKey(event)) select(row, shiftKey ? 'range' : 'alone');
    } else if (key === ' ') select(cursor, hasModKey(event) ? 'toggle' : 'alone');
    else if (key === 'Enter') runCommand('run.selected');
    else if (matchesShortcut(event, 'Mod+A', IS_MAC)) selectIds(scripts.map(({ path }) => path));
    else return;
    event.preventDefault();
  };

  if (lines.length === 0) return <p className="empty">{isLoaded ? 'No script matches.' : 'Looking for scripts…'}</p>;
  return (
    <ContextMenu label="Scripts" groups={menu}>
      <div
        ref={list}
        className={`script-list ${hasGrid ? 'with-grid' : ''}`}
        role="treegrid"
        aria-label="Scripts"
        aria-multiselectable
        tabIndex={-1}
        onFocus={({ target }) => target === list.current && focusRow(cursor)}
        onKeyDown={handleKey}
      >
        {lines.map((line, row) => {
          const { id, name, depth, isOpen } = line;
          const Cells = isOpen === undefined ? ScriptCells : FolderCells;
          return (
            <div
              key={id}
              className="script-row"
              role="row"
              tabIndex={row === cursor ? 0 : -1}
              aria-label={name}
              aria-level={depth + 1}
              aria-expanded={isOpen}
              aria-selected={selected.includes(id)}
              onFocus={() => setFocusedId(id)}
              onClick={(event) => select(row, event.shiftKey ? 'range' : hasModKey(event) ? 'toggle' : 'alone')}
              onDoubleClick={() => runCommand('run.selected')}
              onContextMenu={() => selected.includes(id) || select(row, 'alone')}
            >
              <div role="gridcell" style={{ paddingLeft: 2 + depth * INDENT }}>
                <Twisty isOpen={isOpen} onToggle={() => fold(line)} />
                <Cells id={id} name={name} />
              </div>
            </div>
          );
        })}
      </div>
    </ContextMenu>
  );
}

function hasModKey({ ctrlKey, metaKey }: KeyboardEvent | MouseEvent): boolean {
  return IS_MAC ? metaKey : ctrlKey;
}
