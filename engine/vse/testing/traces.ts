/** Small traces whose every event the tests know. */
import { usbmonCapture } from '../../synth/host/usbmon-synth.ts';
import { dataPacket, handshakePacket, tokenPacket, withBadCrc } from '../../synth/usb2/packets.ts';
import { Port } from '../../synth/usb2/port.ts';
import { Wire, type WireSpeed } from '../../synth/usb2/wire.ts';
import { openBytes } from '../../testing/traces.ts';
import { BusCondition, Pid, Speed, TransferType } from '../../trace/vocabulary.ts';

const READ_STATUS = { bmRequestType: 0xa1, bRequest: 3, wValue: 0x0102, wIndex: 0x0304, wLength: 2 };
const bulkIn = { address: 0x81, type: TransferType.Bulk, maxPacketSize: 512 };

/** A wire with no SOFs but those that `build` sends. */
export function wireTrace(build: (wire: Wire) => void, speed: WireSpeed = Speed.High) {
  const wire = new Wire({ speed });
  wire.nextFrameAt = Infinity;
  build(wire);
  return openBytes(wire.finish());
}

/** One lone ACK at each of these times, in nanoseconds. */
export const acksAt = (...times: number[]) =>
  wireTrace((wire) => {
    for (const time of times) {
      wire.now = time;
      wire.send(handshakePacket(Pid.Ack));
    }
  });

/**
 * | Packets | Transaction | Transfer | What                                        |
 * | 0       |             |          | resume                                      |
 * | 1-9     | 0, 1, 2     | 0        | control read of AA BB from address 5        |
 * | 10-11   | 3           |          | IN 5.1, NAK                                 |
 * | 12-13   | 4           | 1        | IN 5.1, data with a bad CRC                 |
 * | 14-16   | 5           | 1        | IN 5.1, 01 02 03                            |
 * | 17-21   | 6, 7        | 2        | control read from address 6, stalled        |
 * | 22-24   | 8           | 3        | SETUP to address 7, and then the trace ends |
 */
export const mixedTrace = () =>
  wireTrace((wire) => {
    const port = new Port(wire);
    wire.condition(BusCondition.Resume, 20_000);
    port.address = 5;
    port.control(READ_STATUS, [0xaa, 0xbb]);
    port.poll(bulkIn);
    wire.send(tokenPacket(Pid.In, 5, 1), withBadCrc(dataPacket(Pid.Data0, [1, 2, 3])));
    port.transfer(bulkIn, [1, 2, 3]);
    port.address = 6;
    port.control(READ_STATUS, [], { isStalled: true });
    port.address = 7;
    port.control({ ...READ_STATUS, bmRequestType: 0x42, wLength: 0 }, [], { skipsStatus: true });
  });

/** Behind port 2 of hub 9: a control read from address 4 in three split transactions, then a stalled one in two. */
export function splitTrace() {
  const wire = new Wire({ speed: Speed.High });
  const port = new Port(wire, 8, { hub: 9, port: 2, speed: Speed.Low });
  port.address = 4;
  port.control(READ_STATUS, [0xaa, 0xbb]);
  port.control(READ_STATUS, [], { isStalled: true });
  return openBytes(wire.finish());
}

/** On address 3: bulk IN 1 with 4 of 10 bytes captured, interrupt OUT 2, isochronous IN 3, and a stalled bulk IN 1. */
export const hostTrace = () =>
  openBytes(
    usbmonCapture((synth) => {
      const data = Uint8Array.from({ length: 10 }, (_, at) => at);
      const request = { address: 3, endpointAddress: 0x81, type: TransferType.Bulk };
      synth.transfer({ ...request, data, captured: 4 });
      synth.transfer({ ...request, endpointAddress: 2, type: TransferType.Interrupt, data });
      synth.transfer({ ...request, endpointAddress: 0x83, type: TransferType.Isochronous, frames: [] });
      synth.transfer({ ...request, requested: 8 }, -32);
    }),
  );
