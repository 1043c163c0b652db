import type { SourceLocation } from '../syntax/diagnostic.ts';
import type { Cursor } from './cursor.ts';
import { Describer, type Description } from './describe.ts';
import { occurrenceAt } from './occurrences.ts';

export interface Hover extends Description {
  readonly location: SourceLocation;
}

export function hoverAt(cursor: Cursor): Hover | undefined {
  const found = occurrenceAt(cursor);
  const description = found && new Describer(cursor.analysis).describe(found.kind, found.text);
  return description && { ...description, location: found.source.locate(found) };
}
