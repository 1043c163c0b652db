import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { fileName } from '../text.ts';
import { Button } from '../ui/Button.tsx';
import { closeTrace, reloadTrace } from './lifecycle.ts';
import { SignalChoice } from './SignalChoice.tsx';
import type { OpenTrace } from './store.ts';

export function LoadFailure({ trace }: { trace: OpenTrace }): ReactNode {
  if (trace.signalRoles) return <SignalChoice trace={trace} roles={trace.signalRoles} />;
  return (
    <div className="empty load-state">
      <CircleAlert size={28} aria-hidden className="problem" />
      <h2>{fileName(trace.path)} cannot be opened</h2>
      <p className="selectable" role="alert">
        {trace.error}
      </p>
      <div className="button-row">
        <Button onPress={() => reloadTrace(trace)}>Try Again</Button>
        <Button onPress={() => closeTrace(trace.id)}>Close</Button>
      </div>
    </div>
  );
}
