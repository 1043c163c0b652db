import { TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted } from '../../engine/common/number-text.ts';
import { useController, useView } from '../trace-view/view-context.ts';
import { Button } from '../ui/Button.tsx';
import { IconButton } from '../ui/IconButton.tsx';

/** A new warning brings back the ones that were dismissed. */
function useWarnings(): { warnings: string[]; areShown: boolean; toggle(): void } {
  const { store } = useController();
  const warnings = useView(({ view }) => view.warnings);
  const dismissed = useView((state) => state.dismissedWarnings);
  const areShown = warnings.some((warning) => !dismissed.includes(warning));
  return { warnings, areShown, toggle: () => store.setState({ dismissedWarnings: areShown ? warnings : [] }) };
}

export function Warnings(): ReactNode {
  const { warnings, areShown, toggle } = useWarnings();
  if (!areShown) return null;
  return (
    <div className="trace-warnings" role="status" aria-label="Trace warnings">
      <TriangleAlert size={14} aria-hidden />
      <ul className="selectable" tabIndex={0}>
        {warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
      <IconButton icon={X} label="Hide Warnings" onPress={toggle} />
    </div>
  );
}

export function WarningsButton(): ReactNode {
  const { warnings, toggle } = useWarnings();
  if (warnings.length === 0) return null;
  return (
    <Button variant="quiet" icon={TriangleAlert} onPress={toggle}>
      {counted(warnings.length, 'warning')}
    </Button>
  );
}
