/** Definitions, references, rename, symbols and folding. */
import { counted } from '../../../engine/common/number-text.ts';
import { invoke } from '../../ipc.ts';
import { showToast } from '../../ui/toasts.tsx';
import { openPlaces } from '../documents.ts';
import { documentOf } from '../store.ts';
import { editor, languages, Range } from './api.ts';
import { LANGUAGE } from './grammar.ts';
import { acrossScripts, atPlace, inFile, locationsOf, rangeOf } from './places.ts';

const { SymbolKind } = languages;
const KINDS = {
  function: SymbolKind.Function,
  constant: SymbolKind.Constant,
  global: SymbolKind.Variable,
  include: SymbolKind.File,
};

const RENAMING: languages.RenameProvider = {
  async resolveRenameLocation(model, position) {
    const { word = '', startColumn = 1, endColumn = 1 } = model.getWordAtPosition(position) ?? {};
    const range = new Range(position.lineNumber, startColumn, position.lineNumber, endColumn);
    const rename = await invoke('language.rename', acrossScripts(model, position));
    return { text: word, range, rejectReason: 'refusal' in rename ? rename.refusal : undefined };
  },
  async provideRenameEdits(model, position, newName) {
    const rename = await invoke('language.rename', { ...acrossScripts(model, position), newName });
    if ('refusal' in rename) {
      // Monaco would only write a `rejectReason` to the console.
      showToast(`Not renamed. ${rename.refusal}`, 'error');
      return { edits: [] };
    }
    const files = new Set(rename.locations.map(({ file }) => file));
    const locations = await locationsOf(rename.locations);
    if (files.size > 1) {
      showToast(`Renamed in ${counted(files.size, 'file')}. File > Save All Scripts saves them.`);
    }
    return {
      edits: locations.map(({ uri, range }) => ({
        resource: uri,
        textEdit: { range, text: newName },
        versionId: undefined,
      })),
    };
  },
};

export function registerNavigation(): void {
  editor.registerEditorOpener({
    async openCodeEditor(_source, resource, target) {
      const file = documentOf(editor.getModel(resource))?.path;
      const start = target && ('lineNumber' in target ? target : Range.getStartPosition(target));
      if (file !== undefined) await openPlaces([{ file, line: start?.lineNumber, column: start?.column }]);
      return file !== undefined;
    },
  });
  languages.registerDefinitionProvider(LANGUAGE, {
    async provideDefinition(model, position) {
      const place = await invoke('language.definition', atPlace(model, position));
      return locationsOf(place ? [place] : []);
    },
  });
  languages.registerReferenceProvider(LANGUAGE, {
    provideReferences: async (model, position) =>
      locationsOf(await invoke('language.references', acrossScripts(model, position))),
  });
  languages.registerRenameProvider(LANGUAGE, RENAMING);
  languages.registerDocumentSymbolProvider(LANGUAGE, {
    async provideDocumentSymbols(model) {
      const items = await invoke('language.outline', inFile(model));
      return items.map(({ name, kind, detail, whole, nameAt }) => {
        return { name, detail, kind: KINDS[kind], tags: [], range: rangeOf(whole), selectionRange: rangeOf(nameAt) };
      });
    },
  });
  languages.registerFoldingRangeProvider(LANGUAGE, {
    async provideFoldingRanges(model) {
      const folds = await invoke('language.folds', inFile(model));
      return folds.map(({ start, end, isComment }) => ({
        start,
        end,
        kind: isComment ? languages.FoldingRangeKind.Comment : undefined,
      }));
    },
  });
}
