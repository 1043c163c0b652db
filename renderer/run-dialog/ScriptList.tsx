import { ChevronRight, FileCode, Folder } from 'lucide-react';
import { type MouseEvent, type ReactNode, useMemo } from 'react';
import { Button, type Selection, Tree, TreeItem, TreeItemContent } from 'react-aria-components';
import type { LibraryScript } from '../../electron/library/contract.ts';
import { runCommand } from '../commands/registry.ts';
import { useLibrary } from '../library/store.ts';
import { CautionSign, RunIcon, RunStatus, useCautions } from '../runs/RunStatus.tsx';
import { showOutputOf, useFromActiveRuns } from '../runs/store.ts';
import { useRemembered } from '../settings/remembered.ts';
import { useShown } from '../shell/layout.ts';
import { counted } from '../text.ts';
import { ContextMenu } from '../ui/Menu.tsx';
import { useScriptMenu } from './script-menu.ts';
import { buildTree, type FolderNode, scriptsMeant, type TreeNode } from './script-tree.ts';
import { selectIds, useListedScripts, useSearch, useSelectedIds } from './selection.ts';

export function ScriptList(): ReactNode {
  const scripts = useListedScripts();
  const rows = useMemo(() => buildTree(scripts).map(toRow), [scripts]);
  const selected = useSelectedIds();
  const isSearching = useSearch() !== '';
  const isLoaded = useLibrary((library) => library.isLoaded);
  const [collapsed, setCollapsed] = useRemembered<string[]>('scripts.collapsed', []);
  const folderIds = [...new Set(scripts.flatMap(({ folders }) => folders.map(({ id }) => id)))];

  const select = (selection: Selection): void => {
    const ids = selection === 'all' ? scripts.map(({ path }) => path) : [...selection].map(String);
    selectIds(ids);
    if (ids.length === 1 && !folderIds.includes(ids[0])) showOutputOf(ids[0]);
  };
  const selectForMenu = ({ target }: MouseEvent): void => {
    const id = (target as Element).closest<HTMLElement>('[role=row]')?.dataset.key;
    if (id !== undefined && !selected.includes(id)) select(new Set([id]));
  };
  return (
    <ContextMenu label="Scripts" groups={useScriptMenu()}>
      <div className="column" onContextMenu={selectForMenu}>
        <Tree
          className={`script-list ${useShown('grid') ? 'with-grid' : ''}`}
          aria-label="Scripts"
          selectionMode="multiple"
          selectionBehavior="replace"
          escapeKeyBehavior="none"
          selectedKeys={selected}
          onSelectionChange={select}
          expandedKeys={isSearching ? folderIds : folderIds.filter((id) => !collapsed.includes(id))}
          onExpandedChange={(expanded) => isSearching || setCollapsed(folderIds.filter((id) => !expanded.has(id)))}
          onAction={() => runCommand('run.selected')}
          renderEmptyState={() => <p className="empty">{isLoaded ? 'No script matches.' : 'Looking for scripts…'}</p>}
        >
          {rows}
        </Tree>
      </div>
    </ContextMenu>
  );
}

function toRow(node: TreeNode): ReactNode {
  const id = 'children' in node ? node.id : node.path;
  return (
    <TreeItem key={id} id={id} className="script-row" textValue={node.name}>
      <TreeItemContent>{'children' in node ? <FolderCells {...node} /> : <ScriptCells {...node} />}</TreeItemContent>
      {'children' in node && node.children.map(toRow)}
    </TreeItem>
  );
}

/** It counts the failures below it, which may be folded away or scrolled out of view. */
function FolderCells({ id, name }: FolderNode): ReactNode {
  const below = new Set(
    scriptsMeant(
      useLibrary((library) => library.scripts),
      [id],
    ).map(({ path }) => path),
  );
  const failures = useFromActiveRuns(
    (runs) => runs.filter((run) => run.result?.tone === 'bad' && below.has(run.scriptPath)).length,
  );
  return (
    <>
      <Button slot="chevron" className="script-chevron">
        <ChevronRight size={13} aria-hidden />
      </Button>
      <Folder size={13} className="muted" aria-hidden />
      <b className="truncate">{name}</b>
      {failures > 0 && <span className="script-result tone-bad">{counted(failures, 'problem')}</span>}
    </>
  );
}

function ScriptCells({ name, path }: LibraryScript): ReactNode {
  const run = useFromActiveRuns((runs) => runs.find(({ scriptPath }) => scriptPath === path));
  const cautions = useCautions(run);
  return (
    <>
      {run ? <RunIcon run={run} /> : <FileCode size={13} className="muted" aria-hidden />}
      <span className="truncate" title={name}>
        {name}
      </span>
      <span className="script-result">
        <CautionSign cautions={cautions} />
        {run && <RunStatus run={run} isBrief />}
      </span>
    </>
  );
}
