import { type EventRef, Level } from '../trace/vocabulary.ts';
import type { Field } from '../usb/field.ts';
import type { TransferDecoder } from './row-text.ts';

/** What a transfer's decode finds wrong, such as a descriptor's length. The first finding stands for all in a row. */
export function flaggedFields({ level, index }: EventRef, decoder: TransferDecoder): string[] {
  const [first, ...more] = level === Level.Transfer ? problemsIn(decoder.fields(index)) : [];
  if (first === undefined) return [];
  return [more.length > 0 ? `${first} (and ${more.length} more)` : first];
}

function problemsIn(fields: Field[]): string[] {
  return fields.flatMap(({ name, problem, children = [] }) => [
    ...(problem ? [`Bad ${name}`] : []),
    ...problemsIn(children),
  ]);
}
