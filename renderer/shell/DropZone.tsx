import { type ReactNode, useEffect, useState } from 'react';
import { invoke, pathOfFile } from '../ipc.ts';
import { showToast } from '../ui/toasts.tsx';

/** Opens files that are dropped anywhere on the window. Dragged text is left to the fields. */
export function DropZone(): ReactNode {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', react: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        react(event);
      };
      window.addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on('dragover', () => setOver(true));
    on('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      const paths = [...dataTransfer!.files].map(pathOfFile).filter(Boolean);
      if (paths.length > 0) void invoke('shell.openFiles', paths);
      else showToast('That is not a file on disk. Save it first, and then drop the file.', 'error');
    });
    return () => listening.abort();
  }, []);
  return isOver && <div className="drop-zone">Drop to open</div>;
}
