import { useTheme } from '../../settings/theme.ts';
import { editor } from './api.ts';

const TOKEN_COLOURS = {
  '': 'text',
  comment: 'success',
  keyword: 'accent',
  string: 'orange',
  'string.escape': 'pink',
  number: 'pink',
  function: 'purple',
  constant: 'teal',
  member: 'warning',
  delimiter: 'text',
};

const PART_COLOURS = {
  'editor.background': 'surface',
  'editor.foreground': 'text',
  'editor.lineHighlightBorder': 'surface-hover',
  'editorLineNumber.foreground': 'text-muted',
  'editorLineNumber.activeForeground': 'text',
  'editorWidget.background': 'surface-bar',
  'editorWidget.border': 'border-strong',
  'editorError.foreground': 'danger',
  'editorBracketHighlight.foreground1': 'text',
  'editorBracketHighlight.foreground2': 'purple',
  'editorBracketHighlight.foreground3': 'teal',
  'editorSuggestWidget.selectedBackground': 'surface-selected',
  'editorSuggestWidget.selectedForeground': 'text',
  'editorSuggestWidget.selectedIconForeground': 'text',
  'editorSuggestWidget.focusHighlightForeground': 'accent',
  focusBorder: 'accent',
};

/** Monaco takes its colours from the window's theme, which it cannot read by itself. */
export function followWindowTheme(): void {
  apply();
  useTheme.subscribe(apply);
}

function apply(): void {
  const style = getComputedStyle(document.documentElement);
  // The bundler shortens #ffffff to #fff, which Monaco refuses.
  const colour = (name: string): string =>
    style
      .getPropertyValue(`--${name}`)
      .trim()
      .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  const name = `busproof-${useTheme.getState()}`;
  editor.defineTheme(name, {
    base: useTheme.getState() === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries(TOKEN_COLOURS).map(([token, variable]) => ({ token, foreground: colour(variable) })),
    colors: Object.fromEntries(Object.entries(PART_COLOURS).map(([part, variable]) => [part, colour(variable)])),
  });
  editor.setTheme(name);
}
