import type { CaptureFormat } from '../format.ts';
import type { LinkType } from '../pcap/link-type.ts';
import { PIPE_CSV } from './pipe-csv.ts';
import { PIPE_VCD } from './pipe-vcd.ts';
import { USB3_LINK_TYPE } from './usb3-frame.ts';

export const USB3_FORMATS: readonly CaptureFormat[] = [PIPE_CSV, PIPE_VCD];
export const USB3_LINK_TYPES: readonly LinkType[] = [USB3_LINK_TYPE];
