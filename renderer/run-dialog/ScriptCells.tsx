import { FileCode, Folder } from 'lucide-react';
import { memo, type ReactNode, useMemo } from 'react';
import { counted } from '../../engine/common/number-text.ts';
import { useLibrary } from '../library/store.ts';
import { CautionSign, RunIcon, RunStatus, useCautions } from '../runs/RunStatus.tsx';
import { useFromActiveRuns } from '../runs/store.ts';
import { type ScriptLine, scriptsMeant } from './script-tree.ts';

type Props = Pick<ScriptLine, 'id' | 'name'>;

/** It counts the failures below it, which may be folded away or scrolled out of view. */
export const FolderCells = memo(function FolderCells({ id, name }: Props): ReactNode {
  const scripts = useLibrary((library) => library.scripts);
  const below = useMemo(() => new Set(scriptsMeant(scripts, [id]).map(({ path }) => path)), [scripts, id]);
  const failures = useFromActiveRuns(
    (runs) => runs.filter((run) => run.result?.tone === 'bad' && below.has(run.scriptPath)).length,
  );
  return (
    <>
      <Folder size={13} className="muted" aria-hidden />
      <b className="truncate">{name}</b>
      {failures > 0 && <span className="script-result tone-bad">{counted(failures, 'problem')}</span>}
    </>
  );
});

export const ScriptCells = memo(function ScriptCells({ id, name }: Props): ReactNode {
  const run = useFromActiveRuns((runs) => runs.find(({ scriptPath }) => scriptPath === id));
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
});
