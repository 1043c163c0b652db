import type { CaptureFormat } from '../format.ts';
import type { LinkType } from '../pcap/link-type.ts';

export const USB3_FORMATS: readonly CaptureFormat[] = [];
export const USB3_LINK_TYPES: readonly LinkType[] = [];
