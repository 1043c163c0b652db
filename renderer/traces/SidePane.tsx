import type { ReactNode } from 'react';
import { grouped } from '../../engine/common/number-text.ts';
import { Details } from '../details/Details.tsx';
import { DeviceTree } from '../devices/DeviceTree.tsx';
import { MarkerList } from '../markers/MarkerList.tsx';
import { useRemembered } from '../settings/remembered.ts';
import { useView } from '../trace-view/view-context.ts';
import { useElementSize } from '../ui/element-size.ts';
import { Split } from '../ui/Split.tsx';
import { Tabs } from '../ui/Tabs.tsx';

/** Below this height, the details become a tab beside the devices and markers. */
const LEAST_HEIGHT_FOR_TWO = 520;

export function SidePane(): ReactNode {
  const [ref, { height }] = useElementSize();
  const [wanted, setWanted] = useRemembered('trace.sideTab', 'details');
  const hasRoom = height >= LEAST_HEIGHT_FOR_TWO;
  const count = useView(({ view }) => view.markers.count);
  const details = { id: 'details', label: 'Details', content: <Details /> };
  const tabs = [
    ...(hasRoom ? [] : [details]),
    { id: 'devices', label: 'Devices', content: <DeviceTree /> },
    {
      id: 'markers',
      label: count > 0 ? `Markers (${grouped(count)})` : 'Markers',
      content: <MarkerList />,
    },
  ];
  const shown = tabs.find(({ id }) => id === wanted) ?? tabs[0];
  const lists = (
    <Tabs label="Side pane" tabs={tabs} selected={shown.id} onSelect={setWanted}>
      {shown.content}
    </Tabs>
  );
  return (
    <div ref={ref} className="column">
      {hasRoom ? (
        <Split
          id="trace-side"
          orientation="vertical"
          panes={[
            { id: 'details', content: details.content },
            { id: 'lists', size: '32%', minSize: 32, content: lists },
          ]}
        />
      ) : (
        height > 0 && lists
      )}
    </div>
  );
}
