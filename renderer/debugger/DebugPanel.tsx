import './debugger.css';
import { ArrowDownToDot, ArrowUpFromDot, Pause, Play, RedoDot, SkipForward, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Halt } from '../../engine/runner/debug/debug-types.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { eventName } from '../trace-view/event-names.ts';
import { Split } from '../ui/Split.tsx';
import { BreakpointList, CallStack } from './Places.tsx';
import { useDebugger } from './store.ts';
import { Variables, Watches } from './Values.tsx';

const REASONS: Record<Halt['reason'], string> = {
  entry: 'Paused at the start',
  breakpoint: 'Paused at a breakpoint',
  step: 'Paused',
  interrupt: 'Paused',
  error: 'Paused on an error',
};

export function DebugPanel(): ReactNode {
  const halt = useDebugger((state) => (state.isHalted ? state.halt : undefined));
  const places = (
    <div className="column">
      <CallStack />
      <BreakpointList />
    </div>
  );
  return (
    <div className={`column debug-panel ${halt ? '' : 'running'}`}>
      <div className="bar">
        <CommandButton id="debug.continue" icon={Play} />
        <CommandButton id="debug.interrupt" icon={Pause} />
        <CommandButton id="debug.over" icon={RedoDot} />
        <CommandButton id="debug.into" icon={ArrowDownToDot} />
        <CommandButton id="debug.out" icon={ArrowUpFromDot} />
        <CommandButton id="debug.event" icon={SkipForward} />
        <CommandButton id="debug.stop" icon={Square} />
        <span className="bar-divider" />
        <span className="truncate" role="status" aria-label="Debugger">
          {halt ? stateOf(halt) : 'Running…'}
        </span>
      </div>
      {halt?.problem && (
        <p className="halt-problem selectable" role="alert">
          {halt.reason === 'breakpoint' && 'The breakpoint’s condition failed. '}
          {halt.problem}
        </p>
      )}
      <Split
        id="debugger"
        orientation="horizontal"
        panes={[
          { id: 'variables', size: '38%', content: <Variables /> },
          { id: 'watches', size: '32%', content: <Watches /> },
          { id: 'places', size: '30%', content: places },
        ]}
      />
    </div>
  );
}

function stateOf({ reason, event, frames: [{ name }] }: Halt): string {
  return `${REASONS[reason]} in ${name}${event ? `, on ${eventName(event).toLowerCase()}` : ''}`;
}
