/** Breakpoints in the margin, and the line at which a debug run has halted. */
import type { Breakpoint } from '../../../engine/runner/debug/debug-types.ts';
import { editCondition, toggleBreakpoint } from '../../debugger/breakpoints.ts';
import { useDebugger } from '../../debugger/store.ts';
import { allDocuments, documentOf, type ScriptDocument, useEditor } from '../store.ts';
import { editor, Range } from './api.ts';
import { escaped } from './documentation.ts';
import { view } from './text-view.ts';

const stickiness = editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges;
/** For each model, its breakpoints by the id of the decoration that moves with the text. */
const drawn = new WeakMap<editor.ITextModel, Map<string, Breakpoint>>();

function drawBreakpoints({ path, model }: ScriptDocument): void {
  if (!drawn.has(model)) model.onDidChangeContent(() => moveBreakpoints(path, model));
  const own = useDebugger
    .getState()
    .breakpoints.filter(({ file, line }) => file === path && line <= model.getLineCount());
  const decorations = own.map(({ line, condition }) => ({
    range: new Range(line, model.getLineFirstNonWhitespaceColumn(line) || 1, line, model.getLineMaxColumn(line)),
    options: {
      stickiness,
      glyphMarginClassName: `breakpoint-glyph ${condition ? 'conditional' : ''}`,
      glyphMarginHoverMessage: {
        value: condition ? `Stops when ${escaped(condition)}` : 'Right-click to add a condition',
      },
    },
  }));
  const ids = model.deltaDecorations([...(drawn.get(model)?.keys() ?? [])], decorations);
  drawn.set(model, new Map(ids.map((id, index) => [id, own[index]])));
}

function moveBreakpoints(path: string, model: editor.ITextModel): void {
  const before = [...drawn.get(model)!];
  const moved = before.map(([id, one]) => ({
    ...one,
    line: model.getDecorationRange(id)?.startLineNumber ?? one.line,
  }));
  if (moved.every(({ line }, index) => line === before[index][1].line)) return;
  const onePerLine = new Map(moved.map((one) => [one.line, one]));
  const elsewhere = useDebugger.getState().breakpoints.filter(({ file }) => file !== path);
  useDebugger.setState({ breakpoints: [...elsewhere, ...onePerLine.values()] });
}

function haltDecorations(): editor.IModelDeltaDecoration[] {
  const { halt, isHalted, frame } = useDebugger.getState();
  return [...new Set([0, frame])].flatMap((index) => {
    const place = isHalted ? halt?.frames[index] : undefined;
    if (!place || place.file !== documentOf(view.getModel())?.path) return [];
    const look =
      index === 0 ? { className: 'halt-line', glyphMarginClassName: 'halt-glyph' } : { className: 'caller-line' };
    return [{ range: new Range(place.line, 1, place.line, 1), options: { isWholeLine: true, ...look } }];
  });
}

function marginLine({ target }: editor.IEditorMouseEvent): number | undefined {
  const isBesideText = target.type === editor.MouseTargetType.GUTTER_GLYPH_MARGIN && !target.detail.isAfterLines;
  return isBesideText ? target.position.lineNumber : undefined;
}

export function registerGutter(): void {
  const haltMarks = view.createDecorationsCollection();
  const hint = view.createDecorationsCollection();
  useDebugger.subscribe(({ breakpoints }, before) => {
    if (breakpoints !== before.breakpoints) allDocuments().forEach(drawBreakpoints);
    haltMarks.set(haltDecorations());
  });
  useEditor.subscribe(() =>
    allDocuments().forEach((document) => drawn.has(document.model) || drawBreakpoints(document)),
  );
  view.onDidChangeModel(() => haltMarks.set(haltDecorations()));

  view.onMouseMove((event) => {
    const line = marginLine(event);
    hint.set(
      line ? [{ range: new Range(line, 1, line, 1), options: { glyphMarginClassName: 'breakpoint-hint' } }] : [],
    );
  });
  view.onMouseLeave(() => hint.clear());
  const onMargin = (act: typeof toggleBreakpoint, event: editor.IEditorMouseEvent): void => {
    const [line, path] = [marginLine(event), documentOf(view.getModel())?.path];
    if (line !== undefined && path !== undefined) void act(path, line);
  };
  view.onMouseDown((event) => event.event.leftButton && onMargin(toggleBreakpoint, event));
  view.onContextMenu((event) => onMargin(editCondition, event));
}
