import type { Decoding } from './class-decoder.ts';
import { readRest } from './layout.ts';
import { byteCount, detailed, PREVIEW_BYTES, shortPreview } from './text.ts';
import type { Transfer } from './transfer.ts';

/** A payload with no structure that we know. However long it is, only its first bytes are read. */
export function opaquePayload(transfer: Transfer, subject: string): Decoding {
  const head = transfer.head(PREVIEW_BYTES);
  return {
    summary: detailed(`${subject}, ${byteCount(transfer.length)}`, shortPreview(head, transfer.length)),
    fields: () => readRest(head, 0, 'Data', transfer.length),
  };
}
