import { hexDigits } from '../common/number-text.ts';
import type { Device, Pipe } from '../trace/devices.ts';
import type { Trace } from '../trace/trace.ts';
import { Direction } from '../trace/vocabulary.ts';
import { decodeDescriptor } from '../usb/classes/decode-transfer.ts';
import { deviceName } from '../usb/classes/device-facts.ts';
import { byteCount } from '../usb/classes/text.ts';
import { DescriptorType } from '../usb/requests.ts';
import { endpointAddressOf, endpointKey } from './event-traits.ts';
import type { DescriptorNode, DeviceNode, EndpointNode } from './view-types.ts';
import { addressText, endpointName, SPEED_NAMES, typeName } from './words.ts';

export function deviceNodes(trace: Trace): DeviceNode[] {
  // A later pipe of an endpoint replaces an earlier one: it has the final address and the type from the descriptor.
  const pipes = trace.devices.map(() => new Map<string, Pipe>());
  for (const pipe of trace.pipes) if (pipe.device !== undefined) pipes[pipe.device].set(endpointKey(pipe), pipe);
  return devicesByAddress(trace).flatMap((namesakes) =>
    namesakes.map((device, position) => ({
      index: device.index,
      address: addressText(trace, device),
      name: deviceName(device),
      facts: factsOf(device, position, namesakes.length),
      endpoints: [...pipes[device.index].values()]
        .sort((left, right) => left.endpoint - right.endpoint || left.direction - right.direction)
        .map(endpointNode),
      descriptorBytes: device.descriptors.reduce((sum, { bytes }) => sum + bytes.length, 0),
    })),
  );
}

/** In the order of buses and addresses, the devices that had each one. */
function devicesByAddress({ devices }: Trace): Device[][] {
  const groups: Device[][] = [];
  for (const device of [...devices].sort((left, right) => left.bus - right.bus || left.address - right.address)) {
    const last = groups.at(-1);
    if (last?.[0].bus === device.bus && last[0].address === device.address) last.push(device);
    else groups.push([device]);
  }
  return groups;
}

function factsOf(device: Device, position: number, countAtAddress: number): string {
  const { vendorId, productId = 0, speed, behind } = device;
  const ids = vendorId === undefined ? '' : `${hexDigits(vendorId, 4)}:${hexDigits(productId, 4)}`;
  return [
    !deviceName(device).includes(ids) && ids,
    SPEED_NAMES[speed],
    behind && `hub ${behind.hubAddress} port ${behind.port}`,
    countAtAddress > 1 && `${position + 1} of ${countAtAddress} at this address`,
  ]
    .filter(Boolean)
    .join(', ');
}

function endpointNode(pipe: Pipe): EndpointNode {
  return {
    key: endpointKey(pipe),
    name: endpointName(pipe),
    facts: typeName(pipe.type) + (pipe.maxPacketSize > 0 ? `, ${byteCount(pipe.maxPacketSize)}` : ''),
    isControl: pipe.direction === Direction.None,
    endpointAddress: endpointAddressOf(pipe),
  };
}

export function descriptorNodes(trace: Trace, device: number): DescriptorNode[] {
  return [...trace.devices[device].descriptors]
    .sort((left, right) => left.type - right.type || left.index - right.index)
    .map((descriptor) => {
      const { name, summary, fields } = decodeDescriptor(trace, descriptor);
      const title = descriptor.type === DescriptorType.String ? `String ${descriptor.index}` : name;
      // A lone descriptor needs no second heading.
      const children = (fields.length === 1 && !fields[0].problem && fields[0].children) || fields;
      return { transfer: descriptor.transfer, field: { name: title, text: summary, children } };
    });
}
