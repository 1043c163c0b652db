/** USB 2 packets as bytes, from PID through CRC (USB 2.0, section 8.4). */
import { Pid, type TransferType } from '../../trace/vocabulary.ts';
import { crc16, crc5, withCrc5 } from '../../usb/crc.ts';

function withElevenBits(pid: Pid, bits: number): Uint8Array {
  const word = withCrc5(bits & 0x7ff);
  return Uint8Array.of(pid, word, word >> 8);
}

export const tokenPacket = (pid: Pid, address: number, endpoint: number): Uint8Array =>
  withElevenBits(pid, address | (endpoint << 7));

export const sofPacket = (frame: number): Uint8Array => withElevenBits(Pid.Sof, frame);

export const lpmPacket = (linkState: number, besl: number, remoteWake: boolean): Uint8Array =>
  withElevenBits(Pid.Data0, linkState | (besl << 4) | (Number(remoteWake) << 8));

export const handshakePacket = (pid: Pid): Uint8Array => Uint8Array.of(pid);

export function dataPacket(pid: Pid, payload: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(payload.length + 3);
  bytes[0] = pid;
  bytes.set(payload, 1);
  const crc = crc16(bytes, 1, 1 + payload.length);
  bytes.set([crc, crc >> 8], 1 + payload.length);
  return bytes;
}

export interface SplitFields {
  hub: number;
  port: number;
  isComplete: boolean;
  type: TransferType;
  s?: boolean;
  e?: boolean;
}

export function splitPacket({ hub, port, isComplete, type, s = false, e = false }: SplitFields): Uint8Array {
  const bits = hub | (Number(isComplete) << 7) | (port << 8) | (Number(s) << 15) | (Number(e) << 16) | (type << 17);
  const word = bits | (crc5(bits, 19) << 19);
  return Uint8Array.of(Pid.Split, word, word >> 8, word >> 16);
}

export function withBadCrc(packet: Uint8Array): Uint8Array {
  return packet.map((byte, at) => (at === packet.length - 1 ? byte ^ 0x80 : byte));
}

export function withBadPid(packet: Uint8Array): Uint8Array {
  return packet.map((byte, at) => (at === 0 ? byte ^ 0x80 : byte));
}
