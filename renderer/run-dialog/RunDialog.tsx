import { FileChartColumn, FilePlus2, FolderPlus, Pencil, Play, Square, StepForward, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useDeferredValue, useEffect, useId, useRef } from 'react';
import { create } from 'zustand';
import { counted } from '../../engine/common/number-text.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { isEnabled, runCommand, useCommand } from '../commands/registry.ts';
import { useLibrary } from '../library/store.ts';
import { Cautions } from '../runs/RunStatus.tsx';
import { setShown, useShown } from '../shell/layout.ts';
import { fileName } from '../text.ts';
import { focusRows } from '../trace-view/focus-rows.ts';
import { useActiveTrace } from '../traces/store.ts';
import { Button } from '../ui/Button.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Split } from '../ui/Split.tsx';
import { SearchField } from '../ui/TextField.tsx';
import { Description } from './Description.tsx';
import './run-dialog.css';
import { ScriptList } from './ScriptList.tsx';
import { useSearch, useSelectedScripts } from './selection.ts';

const useWantsFocus = create<boolean>(() => false);

export function openRunDialog(): void {
  setShown('runDialog', true);
  useWantsFocus.setState(true);
}

function closeRunDialog(): void {
  setShown('runDialog', false);
  focusRows();
}

/** Docked and not modal, so that the trace stays in reach while scripts run. */
export function RunDialog(): ReactNode {
  const titleId = useId();
  const search = useSearch();
  const problems = useLibrary((library) => library.problems);
  const isDescriptionShown = useShown('description');
  // Drawn after the panes have made room, so that neither task is long.
  const isListShown = useDeferredValue(true, false);
  const searchInput = useRef<HTMLInputElement>(null);
  const wantsFocus = useWantsFocus();
  useEffect(() => {
    if (wantsFocus) searchInput.current?.focus();
    useWantsFocus.setState(false);
  }, [wantsFocus]);
  return (
    <section
      className="column run-dialog"
      role="dialog"
      aria-modal={false}
      aria-labelledby={titleId}
      onKeyDown={({ key }) => key === 'Escape' && closeRunDialog()}
    >
      <div className="bar">
        <h2 id={titleId} className="truncate">
          Run Verification Scripts
        </h2>
        <span className="spacer" />
        <IconButton icon={X} label="Close" onPress={closeRunDialog} />
      </div>
      <div className="bar run-dialog-search" onKeyDownCapture={enterList}>
        <SearchField
          label="Search scripts"
          inputRef={searchInput}
          value={search}
          onChange={(text) => useSearch.setState(text, true)}
        />
        <CommandButton id="scripts.edit" icon={Pencil} />
        <CommandButton id="file.newScript" icon={FilePlus2} />
        <CommandButton id="scripts.addFolder" icon={FolderPlus} />
      </div>
      <Cautions cautions={problems} />
      <Split
        id="scripts"
        orientation="vertical"
        panes={[
          { id: 'list', content: isListShown && <ScriptList /> },
          isDescriptionShown && { id: 'description', size: 128, content: <Description /> },
        ]}
      />
      <RunButtons />
    </section>
  );
}

/** The down arrow leads from the search into the list. */
function enterList(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowDown') return;
  event.preventDefault();
  const row = event.currentTarget.parentElement?.querySelector<HTMLElement>('[role=row][tabindex="0"]');
  row?.focus();
  if (row?.ariaSelected === 'false') row.click();
}

function RunButtons(): ReactNode {
  const trace = useActiveTrace();
  const count = useSelectedScripts().length;
  const canRun = isEnabled(useCommand('run.selected'));
  const canStop = isEnabled(useCommand('run.stop'));
  const canResume = isEnabled(useCommand('run.resume'));
  const subject = count === 0 ? 'Select scripts to run' : counted(count, 'script');
  return (
    <div className="run-buttons">
      <p className="muted truncate" title={trace?.path}>
        {trace && trace.status !== 'failed'
          ? `${subject} on ${fileName(trace.path)}`
          : 'Open a trace to run scripts on it'}
      </p>
      <div>
        <Button
          variant="primary"
          icon={canResume ? StepForward : Play}
          isDisabled={!canRun && !canResume}
          onPress={() => runCommand(canResume ? 'run.resume' : 'run.selected')}
        >
          {canResume ? 'Resume' : 'Run Scripts'}
        </Button>
        <Button icon={Square} isDisabled={!canStop} onPress={() => runCommand('run.stop')}>
          Stop
        </Button>
        <CommandButton id="run.report" icon={FileChartColumn} />
      </div>
    </div>
  );
}
