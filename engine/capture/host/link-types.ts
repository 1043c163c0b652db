import type { LinkType } from '../pcap/link-type.ts';

export const HOST_LINK_TYPES: readonly LinkType[] = [];
