import { expect, test } from 'vitest';
import { fromHex } from '../testing/bytes.ts';
import { scratchFile } from '../testing/scratch.ts';
import { openForTest } from '../testing/traces.ts';

const pcapOf = (linkType: string) => fromHex(`d4c3b2a1 0200 0400 00000000 00000000 ffff0000 ${linkType}`);

test.each([
  ['trace.usb', fromHex('01000000 9a3c0000'), /binary trace from a LeCroy.*export the trace as text/],
  ['renamed.dat', Buffer.from('\0\0CATC\0'), /binary LeCroy.*export the trace as text/],
  ['lan.pcap', pcapOf('01000000'), /Ethernet traffic \(link type 1\), not USB traffic\. Record a USB interface/],
  ['freebsd.pcap', pcapOf('ba000000'), /FreeBSD/],
  ['odd.pcap', pcapOf('2c010000'), /link type 300/],
  ['book.xlsx', Buffer.from('PK\x03\x04'), /spreadsheet workbook.*save it as CSV/],
  ['bundle.pcap', Buffer.from('PK\x03\x04'), /ZIP archive\. Unpack it/],
  ['download.pcap', '<!DOCTYPE html><html>', /web page.*raw file/],
  ['1u.txt', 'ffff8800b7a0 3575914555 S Ci:1:001:0 s a3 00 0000 0003 0004 4 <\n', /usbmon's text output.*tcpdump/],
  ['bytes.csv', 'Time [s],Byte\n0.1,0x80\n', /Saleae export of .* not of packets.*"Packets"/],
  ['check.pevs', 'set ModuleType = "Verification Script";', /verification script/],
  ['notes.txt', 'hello', /is text, but not a capture.*Busproof reads pcap/],
  ['noise', fromHex('00 01 02 fe'), /starts with the bytes 00 01 02 fe.*Busproof reads pcap/],
])('%s is named, with what to do', async (name, content, message) => {
  await expect(openForTest(scratchFile(name, content))).rejects.toThrow(message);
});
