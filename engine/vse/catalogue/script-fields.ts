import type { Family } from './family.ts';

export const SCRIPT_FIELDS = {
  title: 'Decoded fields of a transfer',
  introduction:
    'A field has the name that the details pane shows, in the same letter case. Where a name repeats, `occurrence` counts from 0; it is an addition of Busproof. See [decoders](decoders.md).',
  functions: {
    GetDecodedScriptField: {
      takes: ['name', 'occurrence?'],
      doc: 'The text of a field of the current transfer, or "" if it has no such field.',
    },
    GetHexScriptField: {
      takes: ['name', 'occurrence?'],
      doc: 'The value of that field: an integer, raw bytes if it is wider than 32 bits, or null if there is no such field.',
    },
  },
} as const satisfies Family;
