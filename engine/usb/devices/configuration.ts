import type { Configuration, InterfaceSetting } from '../../trace/devices.ts';
import { DescriptorType } from '../requests.ts';

const CONFIGURATION_BYTES = 9;
const INTERFACE_BYTES = 9;
const ENDPOINT_BYTES = 7;

/** Takes from a configuration descriptor what decoding needs, as far as its lengths can be followed. */
export function parseConfiguration(bytes: Uint8Array): Configuration | undefined {
  if (bytes.length < CONFIGURATION_BYTES) return undefined;
  const totalLength = bytes[2] | (bytes[3] << 8);
  const interfaces: InterfaceSetting[] = [];
  let at = 0;
  while (bytes[at] >= 2 && at + bytes[at] <= bytes.length) {
    const descriptor = bytes.subarray(at, at + bytes[at]);
    if (descriptor[1] === DescriptorType.Interface && descriptor.length >= INTERFACE_BYTES) {
      const [, , number, alternate, , classCode, subclass, protocol] = descriptor;
      interfaces.push({ number, alternate, classCode, subclass, protocol, endpoints: [] });
    } else if (descriptor[1] === DescriptorType.Endpoint && descriptor.length >= ENDPOINT_BYTES) {
      const wMaxPacketSize = descriptor[4] | (descriptor[5] << 8);
      interfaces.at(-1)?.endpoints.push({
        address: descriptor[2],
        type: descriptor[3] & 3,
        maxPacketSize: wMaxPacketSize & 0x7ff,
        packetsPerMicroframe: 1 + ((wMaxPacketSize >> 11) & 3),
        interval: descriptor[6],
      });
    }
    at += descriptor.length;
  }
  return { value: bytes[5], isWhole: at >= totalLength, interfaces };
}
