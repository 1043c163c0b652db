/** Underlines problems, and offers the nearest name as a fix. */
import { useProblems } from '../language.ts';
import { allDocuments, documentOf } from '../store.ts';
import { editor, languages, MarkerSeverity, Range } from './api.ts';
import { LANGUAGE } from './grammar.ts';
import { rangeOf } from './places.ts';

const SEVERITIES = { error: MarkerSeverity.Error, warning: MarkerSeverity.Warning, info: MarkerSeverity.Info };

/** The version of each model's text that the problems are about. */
const checkedVersions = new WeakMap<editor.ITextModel, number>();

export function registerProblems(): void {
  useProblems.subscribe((problems) => {
    for (const { path, model } of allDocuments()) {
      const own = problems.filter(({ file }) => file === path);
      const markers = own.map((one) => ({ ...rangeOf(one), message: one.message, severity: SEVERITIES[one.severity] }));
      editor.setModelMarkers(model, LANGUAGE, markers);
      checkedVersions.set(model, model.getVersionId());
    }
  });
  languages.registerCodeActionProvider(LANGUAGE, {
    provideCodeActions(model, range) {
      const [path, versionId] = [documentOf(model)?.path, model.getVersionId()];
      const problems = checkedVersions.get(model) === versionId ? useProblems.getState() : [];
      const actions = problems.flatMap((problem): languages.CodeAction[] => {
        const { file, suggestion: text } = problem;
        if (file !== path || text === undefined || !Range.areIntersectingOrTouching(range, rangeOf(problem))) return [];
        const edits = [{ resource: model.uri, versionId, textEdit: { range: rangeOf(problem), text } }];
        return [{ title: `Change to "${text}"`, kind: 'quickfix', isPreferred: true, edit: { edits } }];
      });
      return { actions, dispose() {} };
    },
  });
}
