/** Describes one device's traffic once, and records it as a host or as a wire analyzer would. */
import { usbmonCapture } from '../../../synth/host/usbmon-synth.ts';
import { configurationDescriptor, deviceDescriptor, type InterfaceModel } from '../../../synth/devices/device-model.ts';
import { Port } from '../../../synth/usb2/port.ts';
import { Wire } from '../../../synth/usb2/wire.ts';
import { fromHex } from '../../../testing/bytes.ts';
import { openBytes } from '../../../testing/traces.ts';
import { parseSetup, type Setup } from '../../../trace/setup.ts';
import type { Trace } from '../../../trace/trace.ts';
import { Speed, TransferType } from '../../../trace/vocabulary.ts';
import type { Field } from '../../field.ts';
import { type Decoded, decodeTransfer } from '../decode-transfer.ts';
import { fieldsNamed } from '../layout.ts';

const ADDRESS = 5;
export const BULK_IN = { address: 0x81, type: TransferType.Bulk, maxPacketSize: 512 };
export const BULK_OUT = { address: 0x02, type: TransferType.Bulk, maxPacketSize: 512 };
export const INTERRUPT_IN = { address: 0x83, type: TransferType.Interrupt, maxPacketSize: 64, interval: 1 };

type Bytes = string | ArrayLike<number>;
export type Step = { setup: Setup; data: Uint8Array } | { endpoint: typeof BULK_IN; data: Uint8Array };

export function bytesOf(bytes: Bytes): Uint8Array {
  return Uint8Array.from(typeof bytes === 'string' ? fromHex(bytes) : bytes);
}

export const control = (setup: Bytes, data: Bytes = ''): Step => ({
  setup: parseSetup(bytesOf(setup)),
  data: bytesOf(data),
});
export const send = (endpoint: typeof BULK_IN, data: Bytes): Step => ({ endpoint, data: bytesOf(data) });

/** The host asks for more than any of these hold, so a descriptor that ends early is the device's fault. */
export const answer = (type: number, data: Bytes): Step =>
  control([type === 0x22 ? 0x81 : 0x80, 6, 0, type, 0, 0, 0, 4], data);

/** Device 1209:0007 with one interface, read and configured. */
export function enumeration(kind: InterfaceModel['kind'], reportDescriptor?: Bytes): Step[] {
  const interfaces = [{ number: 0, kind, endpoints: [BULK_IN, BULK_OUT, INTERRUPT_IN] }];
  const model = { productId: 7, product: '', controlPacketSize: 64, interfaces };
  const steps = [
    answer(1, deviceDescriptor(model)),
    answer(2, configurationDescriptor(model)),
    control('00 09 0100 0000 0000'),
  ];
  return reportDescriptor ? [...steps, answer(0x22, reportDescriptor)] : steps;
}

export function hostCapture(steps: Step[]): Uint8Array {
  return usbmonCapture((synth) => {
    for (const step of steps) {
      if ('setup' in step) synth.control(ADDRESS, step.setup, step.data);
      else
        synth.transfer({
          address: ADDRESS,
          endpointAddress: step.endpoint.address,
          type: step.endpoint.type,
          data: step.data,
        });
    }
  });
}

function wireCapture(steps: Step[]): Uint8Array {
  const port = new Port(new Wire({ speed: Speed.High }));
  port.address = ADDRESS;
  for (const step of steps) {
    if ('setup' in step) port.control(step.setup, step.data);
    else port.transfer(step.endpoint, step.data);
  }
  return port.wire.finish();
}

export const hostTrace = (steps: Step[]): Promise<Trace> => openBytes(hostCapture(steps));
export const wireTrace = (steps: Step[]): Promise<Trace> => openBytes(wireCapture(steps));

export function decodeAll(trace: Trace): Decoded[] {
  return Array.from({ length: trace.transfers.count }, (_, index) => decodeTransfer(trace, index));
}

export function allFields(fields: Field[]): Field[] {
  return fields.flatMap((field) => [field, ...allFields(field.children ?? [])]);
}

export const fieldOf = ({ fields }: Pick<Decoded, 'fields'>, name: string): Field | undefined =>
  fieldsNamed(fields, name)[0];

export function problemsOf({ fields }: Pick<Decoded, 'fields'>): string[] {
  return allFields(fields).flatMap(({ name, problem }) => (problem ? [`${name}: ${problem}`] : []));
}
