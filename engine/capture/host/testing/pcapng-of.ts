import { PcapngWriter } from '../../pcap/pcapng-writer.ts';

/** A file of these records, one a second. */
export function pcapngOf(linkType: number, records: Uint8Array[]) {
  const pieces: Buffer[] = [];
  const writer = new PcapngWriter((bytes) => pieces.push(Buffer.from(bytes)));
  records.forEach((record, at) => writer.frame(linkType, 0, { seconds: at, nanoseconds: 0 }, record));
  writer.flush();
  return Buffer.concat(pieces);
}
