import type { ReactNode } from 'react';
import { fileName } from '../text.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { builtInEditor, editCopy, offerCopies, showSource, useCopyOffers } from './editing.ts';

export function CopyOffer(): ReactNode {
  const offers = useCopyOffers();
  if (offers.length === 0) return null;
  const decide = (act?: typeof editCopy) => async (): Promise<void> => {
    offerCopies([]);
    if (act) for (const place of offers) await act(place);
  };
  const subject = offers.length === 1 ? `${fileName(offers[0].file)} ships` : `${offers.length} of these scripts ship`;
  return (
    <Dialog
      title="Edit a Copy?"
      role="alertdialog"
      onClose={decide()}
      buttons={
        <>
          <Button onPress={decide()}>Cancel</Button>
          {builtInEditor() && <Button onPress={decide(showSource)}>View Only</Button>}
          <Button variant="primary" autoFocus onPress={decide(editCopy)}>
            Edit a Copy…
          </Button>
        </>
      }
    >
      <p>{subject} with Busproof, and an update would undo your changes. A copy in a folder of your own keeps them.</p>
    </Dialog>
  );
}
