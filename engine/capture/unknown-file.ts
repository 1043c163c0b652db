import { extname } from 'node:path';
import { headText } from './text/encoding.ts';

const READABLE =
  'Busproof reads pcap and pcapng files of USB traffic, Total Phase .tdc and CSV files, ' +
  "Saleae's packet CSV, LeCroy's text export, and USB 3 PIPE dumps as VCD or CSV.";
const RECORD_USB = 'Record a USB interface instead: usbmon on Linux, USBPcap on Windows, XHC on macOS.';
const UNPACK = 'Unpack it and open the capture inside; only gzip is read directly.';
const SAVE_AS_CSV = 'If it holds an exported capture, save it as CSV and open that.';
const LECROY_EXPORT = 'In the USB Protocol Suite, export the trace as text at packet level, and open that file.';
const SALEAE_EXPORT = 'In Logic, set the USB analyzer\'s decode level to "Packets" and use its own export to TXT/CSV.';
const CONVERT = 'If it holds USB traffic, save it as pcapng with Wireshark.';

interface KnownKind {
  what: string;
  advice: string;
  /** Tried on the first bytes, one character each. */
  bytes?: RegExp;
  /** Tried on the head of a text file. */
  text?: RegExp;
  extensions?: string[];
}

/* oxlint-disable no-control-regex */
/** The first whose every condition holds names the file. */
const KINDS: readonly KnownKind[] = [
  {
    what: 'a spreadsheet workbook',
    advice: SAVE_AS_CSV,
    bytes: /^(PK\x03\x04|\xd0\xcf\x11\xe0)/,
    extensions: ['.xlsx', '.xlsm', '.xls', '.ods'],
  },
  { what: 'a Saleae Logic session', advice: SALEAE_EXPORT, extensions: ['.sal', '.logicdata'] },
  {
    what: 'a sigrok session',
    advice: "Write it as pcap with sigrok's usb_request decoder (sigrok-cli -B usb_request), and open that.",
    extensions: ['.sr'],
  },
  { what: 'a ZIP archive', advice: UNPACK, bytes: /^PK\x03\x04/ },
  { what: 'a 7-Zip archive', advice: UNPACK, bytes: /^7z\xbc\xaf/ },
  { what: 'a RAR archive', advice: UNPACK, bytes: /^Rar!/ },
  { what: 'a tar archive', advice: UNPACK, bytes: /^[^]{257}ustar/ },
  { what: 'compressed with xz', advice: UNPACK, bytes: /^\xfd7zXZ/ },
  { what: 'compressed with bzip2', advice: UNPACK, bytes: /^BZh\d1AY/ },
  { what: 'compressed with Zstandard', advice: UNPACK, bytes: /^\x28\xb5\x2f\xfd/ },
  { what: 'compressed with LZ4', advice: UNPACK, bytes: /^\x04\x22\x4d\x18/ },
  { what: 'compressed with gzip more than once', advice: UNPACK, bytes: /^\x1f\x8b\x08/ },
  { what: 'a PDF document', advice: READABLE, bytes: /^%PDF-/ },
  { what: 'an image', advice: READABLE, bytes: /^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/ },
  { what: 'a program', advice: READABLE, bytes: /^(\x7fELF|MZ[\x90\x50\x78]\0|\xcf\xfa\xed\xfe)/ },
  { what: 'a Microsoft Network Monitor capture', advice: CONVERT, bytes: /^GMBU/ },
  { what: 'a Bluetooth HCI log (btsnoop)', advice: RECORD_USB, bytes: /^btsnoop\0/ },
  { what: 'raw samples from Saleae Logic', advice: SALEAE_EXPORT, bytes: /^<SALEAE>/ },
  { what: 'a Windows event trace', advice: 'Record the traffic with USBPcap instead.', extensions: ['.etl'] },
  {
    what: 'an Ellisys trace, whose format is not published',
    advice: `Record it again with another tool. ${READABLE}`,
    extensions: ['.ufo', '.u30t'],
  },
  {
    what: 'a Git LFS pointer, not the capture itself',
    advice: 'Fetch the file with "git lfs pull".',
    text: /^version https:\/\/git-lfs/,
  },
  {
    what: 'a web page',
    advice: 'If it came from a download link, download the raw file instead.',
    text: /<!doctype html|<html/i,
  },
  {
    what: 'an Ellisys XML export, which Busproof does not read',
    advice: READABLE,
    text: /<Document[^]*<(Transaction|Packet)\b/,
  },
  {
    what: "usbmon's text output, which cuts payloads short",
    advice: 'Record with "tcpdump -i usbmon1 -w capture.pcap" instead.',
    text: /^[0-9a-f]{8,16} \d+ [SCE] [CZIB][io]:\d/m,
  },
  {
    what: 'a Saleae export of samples, signals, bytes or fields, not of packets',
    advice: SALEAE_EXPORT,
    text: /^"?(Time ?\[s\]"?[,;\t](?! ?"?PID)|name"?[,;\t]"?type"?[,;\t]"?start_time)/im,
  },
  {
    what: 'a Saleae packet export that lacks some of its columns',
    advice: 'It needs Time [s], PID, Address, Endpoint, Frame #, Data and CRC.',
    text: /^"?Time ?\[s\]/im,
  },
  {
    what: 'a Total Phase export without USB columns',
    advice: 'Export a USB capture with its Level, Ep and Record columns, or open the .tdc file.',
    text: /Total Phase/,
  },
  { what: "LeCroy's CSV export, which Busproof does not read", advice: LECROY_EXPORT, text: /Type\/PID/ },
  {
    what: 'a table that Busproof exported, not a capture',
    advice: 'Open the original capture, or an export in pcapng.',
    text: /^(index,time_s,duration_ns,|\{"version":\d+,"level":)/,
  },
  {
    what: 'a packet list exported from Wireshark, not a capture',
    advice: 'In Wireshark, use File > Save As and choose pcapng.',
    text: /^"?No\."?[,\s]+"?Time\b|"_source": \{|<pdml/,
  },
  {
    what: 'a verification script, not a capture',
    advice: 'Open a capture, then run the script over it.',
    extensions: ['.pevs', '.vse', '.inc', '.dec'],
  },
  {
    what: 'a binary trace from a LeCroy (CATC) analyzer, or from an ITI 1480A; neither format is published',
    advice: LECROY_EXPORT,
    extensions: ['.usb'],
  },
  {
    what: 'a binary LeCroy (CATC) trace, whose format is not published',
    advice: LECROY_EXPORT,
    bytes: /^(?=[^]*\0)[^]*(CATC|LeCroy)/,
  },
];
/* oxlint-enable no-control-regex */

/** Says what a file that no format recognises is, and what to do about it. */
export function describeUnknownFile(name: string, head: Uint8Array): string {
  const bytes = Buffer.from(head).toString('latin1');
  const text = headText(head);
  const extension = extname(name.toLowerCase().replace(/\.gz$/, ''));
  const kind = KINDS.find(
    (known) =>
      (known.bytes?.test(bytes) ?? true) &&
      (known.text?.test(text) ?? true) &&
      (known.extensions?.includes(extension) ?? true),
  );
  if (kind) return `${name} is ${kind.what}. ${kind.advice}`;
  if (text !== '') return `${name} is text, but not a capture in a format that Busproof knows. ${READABLE}`;
  const start = Array.from(head.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join(' ');
  return `${name} is not a capture in a format that Busproof knows (it starts with the bytes ${start}). ${READABLE}`;
}

const LINK_TYPE_CONTENTS = new Map([
  [0, 'loopback network traffic'],
  [1, 'Ethernet traffic'],
  [9, 'PPP traffic'],
  ...[101, 228, 229].map((number) => [number, 'raw IP traffic'] as const),
  ...[105, 119, 127, 163].map((number) => [number, 'Wi-Fi traffic'] as const),
  ...[113, 276].map((number) => [number, `network traffic from Linux's "any" interface`] as const),
  ...[187, 201, 251, 254, 256].map((number) => [number, 'Bluetooth traffic'] as const),
  [227, 'CAN traffic'],
  [252, "Wireshark's exported PDUs"],
  [258, 'network traffic from macOS'],
]);

const UNREAD_USB_LINK_TYPES = new Map([
  [186, "FreeBSD's USB records"],
  [278, "OpenVizsla's own USB records"],
]);

export function describeForeignLinkTypes(linkTypes: readonly number[]): string {
  const unread = linkTypes.find((number) => UNREAD_USB_LINK_TYPES.has(number));
  if (unread !== undefined) {
    return (
      `This capture holds ${UNREAD_USB_LINK_TYPES.get(unread)} (link type ${unread}), which Busproof does not read. ` +
      'Record it as USB 2.0 packets (link type 288), or with usbmon, USBPcap or macOS.'
    );
  }
  const contents = linkTypes.map(
    (number) => `${LINK_TYPE_CONTENTS.get(number) ?? 'records of another kind'} (link type ${number})`,
  );
  return `This capture holds ${contents.join(' and ')}, not USB traffic. ${RECORD_USB}`;
}
