/** Writers of long wire captures. */
import { enumerate } from '../../engine/synth/devices/enumeration.ts';
import { DRIVE_IN, FLASH_DRIVE } from '../../engine/synth/devices/flash-drive.ts';
import { KEYBOARD, typeLetters } from '../../engine/synth/devices/keyboard.ts';
import { Port } from '../../engine/synth/usb2/port.ts';
import { attach } from '../../engine/synth/usb2/samples.ts';
import { Wire } from '../../engine/synth/usb2/wire.ts';
import { Pid, Speed } from '../../engine/trace/vocabulary.ts';

export type Output = (bytes: Uint8Array) => void;

const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
const VENDOR_CLASS = 0xff;
const PACKETS_PER_TRANSFER = 64;

/** Repeats a little-endian pcap file, each copy later than the last, up to exactly `packets`. Returns its NAKs. */
export function repeatPcap(file: Buffer, packets: number, output: Output): number {
  const records: number[] = [];
  for (let at = FILE_HEADER_BYTES; at < file.length; at += RECORD_HEADER_BYTES + file.readUInt32LE(at + 8))
    records.push(at);
  const seconds = file.readUInt32LE(records[records.length - 1]) - file.readUInt32LE(records[0]) + 1;
  output(file.subarray(0, FILE_HEADER_BYTES));
  let naks = 0;
  for (let left = packets; left > 0; left -= records.length) {
    output(file.subarray(FILE_HEADER_BYTES, records[left] ?? file.length));
    for (const at of records.slice(0, left)) {
      if (file[at + RECORD_HEADER_BYTES] === Pid.Nak) naks++;
      file.writeUInt32LE(file.readUInt32LE(at) + seconds, at);
    }
  }
  return naks;
}

/** Stands in for the real hub capture: a keyboard behind a hub, and a drive that is polled. Returns its NAKs. */
export function writeHubTraffic(packets: number, output: Output): number {
  let naks = 0;
  const drops = (packet: Uint8Array): boolean => {
    if (wire.nextIndex >= packets) return true;
    if (packet[0] === Pid.Nak) naks++;
    return false;
  };
  const wire: Wire = new Wire({ speed: Speed.High, output, drops });
  const drive = new Port(wire);
  const keyboard = new Port(wire, 8, { hub: 1, port: 1, speed: Speed.Low });
  enumerate(drive, FLASH_DRIVE, 2);
  enumerate(keyboard, KEYBOARD, 3);
  while (wire.nextIndex < packets) {
    typeLetters(keyboard, 'a');
    drive.poll(DRIVE_IN, 200);
  }
  wire.finish();
  return naks;
}

/** 512-byte packets from a vendor-class device. Returns the sum of their bytes, modulo 2^24. */
export function writeBulkStream(dataPackets: number, output: Output): number {
  const port = attach({ speed: Speed.High, output });
  enumerate(
    port,
    { ...FLASH_DRIVE, interfaces: [{ number: 0, kind: [VENDOR_CLASS, 0, 0], endpoints: [DRIVE_IN] }] },
    2,
  );
  const payload = Uint8Array.from({ length: PACKETS_PER_TRANSFER * DRIVE_IN.maxPacketSize }, (_, at) => (at * at) >> 3);
  let payloadSum = payload.reduce((sum, byte) => sum + byte, 0);
  let total = 0;
  for (let transfer = 0; transfer * PACKETS_PER_TRANSFER < dataPackets; transfer++) {
    payloadSum += (transfer & 0xff) - payload[0];
    payload[0] = transfer;
    port.transfer(DRIVE_IN, payload, { endsWithEmptyPacket: true });
    total = (total + payloadSum) % 2 ** 24;
  }
  port.wire.finish();
  return total;
}
