import type { CaptureFormat } from './format.ts';
import { PCAP } from './pcap/pcap.ts';
import { PCAPNG } from './pcap/pcapng.ts';
import { USB3_FORMATS } from './usb3/formats.ts';
import { VENDOR_FORMATS } from './vendor/formats.ts';

/** A file is read by the first that recognises its content; its name plays no part. */
export const FORMATS: readonly CaptureFormat[] = [PCAP, PCAPNG, ...VENDOR_FORMATS, ...USB3_FORMATS];
