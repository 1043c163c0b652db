import type { LinkType } from '../pcap/link-type.ts';
import { DARWIN } from './darwin.ts';
import { USBMON } from './usbmon.ts';
import { USBPCAP } from './usbpcap.ts';

export const HOST_LINK_TYPES: readonly LinkType[] = [USBMON, USBPCAP, DARWIN];
