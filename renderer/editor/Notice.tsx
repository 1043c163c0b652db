import { Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { editCopy } from '../library/editing.ts';
import { Button } from '../ui/Button.tsx';
import { keepOwnText, revertDocument } from './documents.ts';
import { saveDocument } from './saving.ts';
import { type ScriptDocument, useEditor } from './store.ts';

type Actions = Record<string, (path: string) => unknown>;

const NOTICES = {
  shipped: {
    text: 'This file ships with Busproof and is read-only.',
    actions: { 'Edit a Copy…': (file) => editCopy({ file, ...useEditor.getState().cursor }) },
  },
  recovered: {
    text: 'This unsaved text was recovered from the last session.',
    actions: { Save: saveDocument, Discard: revertDocument },
  },
  changed: {
    text: 'This file has changed on disk, and you have unsaved edits.',
    actions: { 'Keep Mine': keepOwnText, 'Load from Disk': revertDocument },
  },
  deleted: { text: 'This file is no longer on disk. Saving brings it back.', actions: { Save: saveDocument } },
} satisfies Record<string, { text: string; actions: Actions }>;

/** The strip above the text that says what is special about a file. */
export function Notice({ document: { path, isShipped, notice } }: { document: ScriptDocument }): ReactNode {
  const kind = isShipped ? 'shipped' : notice;
  if (!kind) return null;
  const Icon = isShipped ? Info : TriangleAlert;
  return (
    <div className={`bar editor-notice ${kind}`} role="status" aria-label="About this file">
      <Icon size={14} aria-hidden />
      <span className="spacer">{NOTICES[kind].text}</span>
      {Object.entries(NOTICES[kind].actions as Actions).map(([label, act]) => (
        <Button key={label} onPress={() => act(path)}>
          {label}
        </Button>
      ))}
    </div>
  );
}
