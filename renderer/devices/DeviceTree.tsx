import './devices.css';
import { Eye, EyeOff } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { Level } from '../../engine/trace/vocabulary.ts';
import type { Field } from '../../engine/usb/field.ts';
import type { DescriptorNode, DeviceNode, EndpointNode, ViewFilter } from '../../engine/view/view-types.ts';
import { fieldNodes } from '../details/field-nodes.ts';
import { FieldLine } from '../details/FieldLine.tsx';
import { toggled } from '../lists.ts';
import { useAnswer, useController, useView } from '../trace-view/view-context.ts';
import { Tree, type TreeNode } from '../ui/Tree.tsx';

/** With more devices than this, they start closed. */
const FEW_DEVICES = 2;

type Item = { device: DeviceNode } & (
  | { kind: 'device' }
  | { kind: 'endpoint'; endpoint: EndpointNode }
  | { kind: 'field'; field: Field; readByTransfer: number }
);

/** Each device with its endpoints, which can be hidden, and its decoded descriptors. */
export function DeviceTree(): ReactNode {
  const controller = useController();
  const devices = useView((state) => state.devices);
  const filter = useView((state) => state.filter);
  const [selectedKey, setSelectedKey] = useState<string>();
  const [visited, setVisited] = useState<number[]>([]);

  const inspected = devices.filter(({ index }) => devices.length <= FEW_DEVICES || visited.includes(index));
  const descriptors = useAnswer(JSON.stringify(inspected), async () => {
    const answers = inspected.map(
      async ({ index }) => [index, await controller.ask('trace.descriptors', { device: index })] as const,
    );
    return new Map(await Promise.all(answers));
  });
  const nodes = useMemo(
    () =>
      devices.map((device) =>
        deviceNode(device, descriptors?.get(device.index) ?? [], filter, devices.length <= FEW_DEVICES),
      ),
    [devices, descriptors, filter],
  );

  const select = ({ key, value: { device } }: TreeNode<Item>): void => {
    setSelectedKey(key);
    if (!visited.includes(device.index)) setVisited([...visited, device.index]);
  };
  const check = ({ value }: TreeNode<Item>): void => {
    const { hiddenDevices, hiddenEndpoints } = controller.state.filter;
    const { device } = value;
    if (value.kind !== 'endpoint')
      return void controller.setFilter({ hiddenDevices: toggled(hiddenDevices, device.index) });
    if (!hiddenDevices.includes(device.index)) {
      return void controller.setFilter({ hiddenEndpoints: toggled(hiddenEndpoints, value.endpoint.key) });
    }
    // Showing one endpoint of a hidden device leaves its others hidden.
    const keys = new Set([...hiddenEndpoints, ...device.endpoints.map(({ key }) => key)]);
    keys.delete(value.endpoint.key);
    void controller.setFilter({ hiddenDevices: toggled(hiddenDevices, device.index), hiddenEndpoints: [...keys] });
  };
  const goToSource = ({ value }: TreeNode<Item>): boolean => {
    if (value.kind === 'field') void controller.jump({ level: Level.Transfer, index: value.readByTransfer });
    return value.kind === 'field';
  };

  if (devices.length === 0) return <p className="empty">No device is addressed in this trace.</p>;
  return (
    <Tree
      label="Devices"
      nodes={nodes}
      selectedKey={selectedKey}
      onSelect={select}
      onCheck={check}
      onAction={goToSource}
    >
      {(node) => <ItemLine node={node} onCheck={() => check(node)} />}
    </Tree>
  );
}

function deviceNode(
  device: DeviceNode,
  descriptors: DescriptorNode[],
  filter: ViewFilter,
  startsOpen: boolean,
): TreeNode<Item> {
  const isShown = !filter.hiddenDevices.includes(device.index);
  const endpoints = device.endpoints.map((endpoint): TreeNode<Item> => ({
    key: endpoint.key,
    value: { kind: 'endpoint', endpoint, device },
    isChecked: isShown && !filter.hiddenEndpoints.includes(endpoint.key),
  }));
  const asItem = (node: TreeNode<Field>, readByTransfer: number): TreeNode<Item> => ({
    key: node.key,
    value: { kind: 'field', field: node.value, readByTransfer, device },
    children: node.children?.map((child) => asItem(child, readByTransfer)),
  });
  const fields = fieldNodes(
    descriptors.map(({ field }) => field),
    () => false,
    `${device.index}`,
  );
  return {
    key: `${device.index}`,
    value: { kind: 'device', device },
    isChecked: isShown,
    startsOpen,
    children: [...endpoints, ...fields.map((node, position) => asItem(node, descriptors[position].transfer))],
  };
}

function ItemLine({ node: { value, isChecked }, onCheck }: { node: TreeNode<Item>; onCheck(): void }): ReactNode {
  if (value.kind === 'field') return <FieldLine field={value.field} />;
  const { device } = value;
  const [name, facts] =
    value.kind === 'device'
      ? [`${device.address}: ${device.name}`, device.facts]
      : [`Endpoint ${value.endpoint.name}`, value.endpoint.facts];
  const Icon = isChecked ? Eye : EyeOff;
  return (
    <>
      <span
        className={`truncate spacer ${value.kind}-line ${isChecked ? '' : 'hidden-line'}`}
        title={`${name}\n${facts}`}
      >
        <span>{name}</span> <span className="muted">{facts}</span>
      </span>
      <span
        className="visibility"
        aria-hidden
        title={`${isChecked ? 'Hide' : 'Show'} this ${value.kind} (Space)`}
        onClick={onCheck}
        onDoubleClick={(event) => event.stopPropagation()}
      >
        <Icon size={14} />
      </span>
    </>
  );
}
