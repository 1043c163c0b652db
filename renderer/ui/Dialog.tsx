import type { ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';

interface Props {
  title: string;
  role?: 'dialog' | 'alertdialog';
  /** The id of the element that is read out with the title. */
  describedBy?: string;
  width?: number;
  /** Puts it at the foot of the window and leaves the rest undimmed, for a question about what the window shows. */
  keepsViewClear?: boolean;
  /** Called on Escape. */
  onClose(): void;
  /** Called on Enter in a field, and by a button of type `submit`. */
  onSubmit?(): void;
  buttons: ReactNode;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({
  title,
  role,
  describedBy,
  width = 440,
  keepsViewClear,
  onClose,
  onSubmit,
  buttons,
  children,
}: Props): ReactNode {
  return (
    <ModalOverlay className={`modal-overlay ${keepsViewClear ? 'clear' : ''}`} isOpen onOpenChange={onClose}>
      <Modal className="modal" style={{ width }}>
        <AriaDialog role={role} aria-describedby={describedBy}>
          <form
            className="dialog"
            onSubmit={(event) => {
              event.preventDefault();
              onSubmit?.();
            }}
          >
            <Heading slot="title">{title}</Heading>
            <div className="dialog-body">{children}</div>
            <div className="dialog-buttons">{buttons}</div>
          </form>
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}
