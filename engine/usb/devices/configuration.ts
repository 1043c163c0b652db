import type { Configuration, InterfaceSetting } from '../../trace/devices.ts';
import { DescriptorType } from '../requests.ts';

const CONFIGURATION_BYTES = 9;
const INTERFACE_BYTES = 9;
const ENDPOINT_BYTES = 7;

/** The whole descriptors in an answer, up to the first that is cut off or has an impossible length. */
export function* descriptorsIn(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; bytes[at] >= 2 && at + bytes[at] <= bytes.length; at += bytes[at])
    yield bytes.subarray(at, at + bytes[at]);
}

/** Takes from a configuration descriptor what decoding needs, as far as its lengths can be followed. */
export function parseConfiguration(bytes: Uint8Array): Configuration | undefined {
  if (bytes.length < CONFIGURATION_BYTES) return undefined;
  const totalLength = bytes[2] | (bytes[3] << 8);
  const interfaces: InterfaceSetting[] = [];
  let followed = 0;
  for (const descriptor of descriptorsIn(bytes)) {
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
    followed += descriptor.length;
  }
  return { value: bytes[5], isWhole: followed >= totalLength, interfaces };
}
