import { X } from 'lucide-react';
import type { ReactNode } from 'react';

/** For the mouse only: a row of a tree may not contain a control. */
export function RemoveCross({ onRemove }: { onRemove(): void }): ReactNode {
  return (
    <span
      className="remove-cross"
      aria-hidden
      title="Remove (Delete)"
      onMouseDown={(event) => event.stopPropagation()}
      onClick={onRemove}
    >
      <X size={12} />
    </span>
  );
}
