/** The decoder always settles on a speed. A check that blames a device for its speed's limits needs proof of it. */
import type { Device } from '../../trace/devices.ts';
import { packetPayloadLength } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { sofFrame } from '../../trace/usb2-fields.ts';
import { BusCondition, NONE, PacketKind, Pid, Speed } from '../../trace/vocabulary.ts';
import { isSuperSpeed } from '../../usb/classes/device-facts.ts';
import { oncePerTrace } from '../once-per-trace.ts';

const SAMPLE_PACKETS = 200_000;
const HIGH_SPEED_BULK_BYTES = 512;
const HIGH_SPEED_PIDS = new Set([Pid.Ping, Pid.Split, Pid.Nyet]);

class Signs {
  highSpeedPids = 0;
  longPackets = 0;
  keepAlives = 0;
  sameFrames = 0;
  nextFrames = 0;
  frame: number = NONE;

  proves(speed: Speed): boolean {
    if (speed === Speed.High) return this.highSpeedPids + this.longPackets > 0 || this.sameFrames >= 2;
    // A full-speed bus carries low-speed packets too, each after a PRE.
    return this.keepAlives > 0 || (this.nextFrames >= 2 && this.longPackets === 0);
  }
}

const signsOf = oncePerTrace((trace) => {
  const byBus: (Signs | undefined)[] = [];
  for (let packet = 0; packet < Math.min(trace.packets.count, SAMPLE_PACKETS); packet++) {
    const { kind, pid, fields, errors, bus } = trace.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    if (errors[row] !== 0 || kind[row] > PacketKind.Other) continue;
    const signs = (byBus[bus[row]] ??= new Signs());
    if (kind[row] === PacketKind.Sof) {
      const frame = sofFrame(fields[row]);
      if (frame === signs.frame) signs.sameFrames++;
      else if (frame === signs.frame + 1) signs.nextFrames++;
      signs.frame = frame;
    } else if (kind[row] === PacketKind.BusCondition) {
      if (fields[row] === BusCondition.KeepAlive) signs.keepAlives++;
    } else if (HIGH_SPEED_PIDS.has(pid[row])) signs.highSpeedPids++;
    else if (packetPayloadLength(trace, packet) === HIGH_SPEED_BULK_BYTES) signs.longPackets++;
  }
  return byBus;
});

export function provenSpeed(trace: Trace, bus: number, speed: Speed): Speed {
  if (!trace.facts.isSpeedInferred || speed === Speed.Super) return speed;
  return signsOf(trace)[bus]?.proves(speed) ? speed : Speed.Unknown;
}

export function provenDeviceSpeed(trace: Trace, device: Device): Speed {
  if (device.behind) return device.speed;
  if (device.speed === Speed.Unknown) return isSuperSpeed(device) ? Speed.Super : Speed.Unknown;
  return provenSpeed(trace, device.bus, device.speed);
}
