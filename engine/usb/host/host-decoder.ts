import type { HostRecord } from '../../capture/host/host-record.ts';
import type { DecodeContext } from '../decode-context.ts';

export class HostDecoder {
  constructor(readonly context: DecodeContext) {}

  record(_record: HostRecord): void {}

  finish(): void {}
}
