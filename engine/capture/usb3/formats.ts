import type { CaptureFormat } from '../format.ts';
import type { LinkType } from '../pcap/link-type.ts';
import { USB3_LINK_TYPE } from './usb3-frame.ts';

export const USB3_FORMATS: readonly CaptureFormat[] = [];
export const USB3_LINK_TYPES: readonly LinkType[] = [USB3_LINK_TYPE];
