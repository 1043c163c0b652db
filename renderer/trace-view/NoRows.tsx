import type { ReactNode } from 'react';
import { Level, LEVEL_NAMES } from '../../engine/trace/vocabulary.ts';
import type { TraceSummary } from '../../engine/view/view-types.ts';
import { runCommand } from '../commands/registry.ts';
import { Button } from '../ui/Button.tsx';
import { useView } from './view-context.ts';

/** Says why the list is empty, and offers the way out. */
export function NoRows({ summary: { counts } }: { summary: TraceSummary }): ReactNode {
  const { expression, hiddenDevices, hiddenEndpoints } = useView((state) => state.filter);
  const level = useView((state) => state.level);
  if (counts.every((count) => count === 0)) {
    return (
      <div className="empty no-rows">This file holds no USB traffic. Was the device active while it was recorded?</div>
    );
  }
  const mayBeOtherLevel = expression !== '' && level !== Level.Packet && counts[Level.Packet] > 0;
  let reason = 'All of this trace is hidden as noise: SOF, NAK polling, idle or link traffic.';
  if (hiddenDevices.length + hiddenEndpoints.length > 0) reason = 'The devices and endpoints with traffic are hidden.';
  if (expression) reason = `No ${LEVEL_NAMES[level]} that is not hidden matches the filter.`;
  return (
    <div className="empty no-rows">
      <p>{reason}</p>
      {mayBeOtherLevel && <p>Some members, such as in.Pid, exist only for packets.</p>}
      <div className="button-row">
        {mayBeOtherLevel && <Button onPress={() => runCommand(`view.level.${Level.Packet}`)}>Show Packets</Button>}
        <Button onPress={() => runCommand('view.showAll')}>Show Everything</Button>
      </div>
    </div>
  );
}
