import { traceEndTime } from '../trace/times.ts';
import { nanosecondsOf, NS_PER_SECOND } from '../trace/trace-time.ts';
import type { Trace } from '../trace/trace.ts';
import { Speed } from '../trace/vocabulary.ts';
import { deviceName } from '../usb/classes/device-facts.ts';
import { SPEED_NAMES } from '../view/words.ts';
import type { TraceInfo } from './api.ts';

export function traceInfo(trace: Trace): TraceInfo {
  const { path, format, contents, isDamaged, warnings } = trace.facts;
  const end = traceEndTime(trace);
  return {
    path,
    format,
    contents,
    durationSeconds: nanosecondsOf(end) / NS_PER_SECOND,
    counts: {
      packet: trace.packets.count,
      transaction: trace.transactions.count,
      splitTransaction: trace.splits.count,
      transfer: trace.transfers.count,
    },
    devices: trace.devices.map((device) => ({
      bus: device.bus,
      address: device.address,
      vendorId: device.vendorId ?? null,
      productId: device.productId ?? null,
      name: deviceName(device),
      speed: device.speed === Speed.Unknown ? null : SPEED_NAMES[device.speed],
    })),
    isDamaged,
    warnings,
  };
}
