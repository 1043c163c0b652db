/** Between Monaco's positions and the language service's. */
import type { LanguageQuestion } from '../../../electron/editor/language-contract.ts';
import type { SourceLocation } from '../../../engine/csl/syntax/diagnostic.ts';
import { useLibrary } from '../../library/store.ts';
import { loadDocument } from '../documents.ts';
import { workspace } from '../language.ts';
import { documentOf } from '../store.ts';
import type { editor, IPosition, IRange, languages } from './api.ts';

export function rangeOf({ line, column, endLine, endColumn }: Omit<SourceLocation, 'sourceLine'>): IRange {
  return { startLineNumber: line, startColumn: column, endLineNumber: endLine, endColumn };
}

export function inFile(model: editor.ITextModel): LanguageQuestion<'language.outline'> {
  return { ...workspace(), file: documentOf(model)!.path };
}

export function atPlace(
  model: editor.ITextModel,
  { lineNumber, column }: IPosition,
): LanguageQuestion<'language.hover'> {
  return { ...inFile(model), line: lineNumber, column };
}

export function acrossScripts(model: editor.ITextModel, position: IPosition): LanguageQuestion<'language.references'> {
  return { ...atPlace(model, position), listedScripts: useLibrary.getState().scripts.map(({ path }) => path) };
}

/** Monaco can show or edit only a file that has a model, so this loads those that have none. */
export async function locationsOf(places: readonly SourceLocation[]): Promise<languages.Location[]> {
  const locations: languages.Location[] = [];
  for (const place of places)
    locations.push({ uri: (await loadDocument(place.file)).model.uri, range: rangeOf(place) });
  return locations;
}
