import { Fragment, type ReactNode } from 'react';
import { Group, type Layout, Panel, Separator } from 'react-resizable-panels';
import { useRemembered } from '../settings/remembered.ts';
import { ErrorBoundary } from './ErrorBoundary.tsx';

export interface Pane {
  id: string;
  /** Pixels, or a string such as `40%`. A pane without one takes what is left, and absorbs changes of the window. */
  size?: number | string;
  minSize?: number;
  content: ReactNode;
}

interface Props {
  /** The sizes are remembered under this name. */
  id: string;
  orientation: 'horizontal' | 'vertical';
  /** `false` stands for a hidden pane. */
  panes: (Pane | false)[];
  /** The pane of this id covers the others, which stay mounted. */
  alone?: string;
}

export function Split({ id, orientation, panes, alone }: Props): ReactNode {
  const shown = panes.filter((pane) => pane !== false);
  const [layout, setLayout] = useRemembered<Layout>(`split.${id}.${shown.map((pane) => pane.id).join('+')}`, {});
  const hasFlexiblePane = shown.some((pane) => pane.size === undefined);
  const isCovered = shown.length > 1 && shown.some((pane) => pane.id === alone);
  return (
    <Group
      className={`split ${isCovered ? 'covered' : ''}`}
      disabled={isCovered}
      orientation={orientation}
      defaultLayout={Object.keys(layout).length === shown.length ? layout : undefined}
      onLayoutChanged={(changed, { isUserInteraction }) => isUserInteraction && setLayout(changed)}
    >
      {shown.map((pane, index) => (
        <Fragment key={pane.id}>
          {index > 0 && (
            <Separator className="split-handle" aria-label={`Resize ${shown[index - 1].id} and ${pane.id}`} />
          )}
          <Panel
            id={`${id}-${pane.id}`}
            className={`split-pane ${isCovered ? (pane.id === alone ? 'covering' : 'beneath') : ''}`}
            style={{ overflow: 'hidden' }}
            defaultSize={pane.size}
            minSize={pane.minSize ?? 60}
            groupResizeBehavior={hasFlexiblePane && typeof pane.size === 'number' ? 'preserve-pixel-size' : undefined}
          >
            <ErrorBoundary>{pane.content}</ErrorBoundary>
          </Panel>
        </Fragment>
      ))}
    </Group>
  );
}
