import type { ReactNode } from 'react';
import type { TextFormat } from '../../engine/csl/source/encoding.ts';
import { Button } from '../ui/Button.tsx';
import { useProblems } from './language.ts';
import { usePanel } from './panels.ts';
import { SeverityIcon } from './Problems.tsx';
import { type ScriptDocument, useEditor } from './store.ts';

const ENCODINGS: Record<TextFormat['encoding'], string> = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  'windows-1252': 'Windows-1252',
};
const LINE_ENDS: Record<TextFormat['lineEnd'], string> = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

export function StatusBar({ document: { path, format } }: { document: ScriptDocument }): ReactNode {
  const { line, column } = useEditor((state) => state.cursor);
  const problems = useProblems();
  const [hasProblems, toggleProblems] = usePanel('problems');
  const count = (wanted: string): number => problems.filter(({ severity }) => severity === wanted).length;
  return (
    <div className="editor-status" role="group" aria-label="Editor status">
      <Button variant="quiet" aria-expanded={hasProblems} onPress={toggleProblems}>
        <SeverityIcon severity="error" /> {count('error')} <SeverityIcon severity="warning" /> {count('warning')}
      </Button>
      <span className="truncate spacer selectable" title={path}>
        {path}
      </span>
      <span>
        Ln {line}, Col {column}
      </span>
      <span>
        {ENCODINGS[format.encoding]}
        {format.bom && ' with BOM'}
      </span>
      <span>{format.mixedLineEnds ? 'Mixed line ends' : LINE_ENDS[format.lineEnd]}</span>
    </div>
  );
}
