import { useRemembered } from '../settings/remembered.ts';
import { useLayout } from '../shell/layout.ts';

/** Beside a trace there is little room, so there the outline has a setting of its own, and starts hidden. */
export function usePanel(panel: 'outline' | 'problems'): [isShown: boolean, toggle: () => void] {
  const isBesideTrace = useLayout(({ documents }) => documents === 'both');
  const wide = useRemembered(`shown.${panel}`, true);
  const narrow = useRemembered(`shown.${panel}.besideTrace`, false);
  const [isShown, setShown] = isBesideTrace && panel === 'outline' ? narrow : wide;
  return [isShown, () => setShown(!isShown)];
}
