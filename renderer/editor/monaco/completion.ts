import type { Completions } from '../../../engine/csl/service/completion.ts';
import type { Description } from '../../../engine/csl/service/describe.ts';
import { isDecoderFile } from '../../../engine/vse/catalogue/decoder-modules.ts';
import { invoke } from '../../ipc.ts';
import {
  DEFINITION_SNIPPETS,
  HANDLER_SNIPPETS,
  REPORT_SNIPPETS,
  type Snippet,
  STATEMENT_SNIPPETS,
} from '../snippets.ts';
import { languages, Range } from './api.ts';
import { documentationOf } from './documentation.ts';
import { LANGUAGE } from './grammar.ts';
import { atPlace } from './places.ts';

type Item = Omit<languages.CompletionItem, 'range'>;

const { CompletionItemKind: Kind, CompletionItemInsertTextRule, CompletionItemTag } = languages;
const insertTextRules = CompletionItemInsertTextRule.InsertAsSnippet;
const KINDS = {
  function: Kind.Function,
  constant: Kind.Constant,
  global: Kind.Variable,
  local: Kind.Variable,
  member: Kind.Field,
};
const WORDS = 'return default null in out sizeof head tail first next more last prev'.split(' ');

function nameItem(description: Description, position: number, hasBrackets: boolean): Item {
  const { name, kind, declaration, parameters, value, isUnsupported } = description;
  const summary = kind === 'member' ? description.doc.replaceAll('`', '') : undefined;
  const item: Item = {
    label: {
      label: name,
      detail: parameters && declaration.slice(name.length),
      description: value === undefined ? summary : declaration.slice(declaration.indexOf('=') + 2).replace('  #', ' ='),
    },
    kind: KINDS[kind],
    detail: declaration,
    documentation: documentationOf(description),
    insertText: name,
    sortText: `${isUnsupported ? 2 : 1}${String(position).padStart(6, '0')}`,
    tags: isUnsupported ? [CompletionItemTag.Deprecated] : [],
  };
  if (!parameters || hasBrackets) return item;
  if (parameters.length === 0) return { ...item, insertText: `${name}()` };
  const command = { id: 'editor.action.triggerParameterHints', title: '' };
  return { ...item, insertText: `${name}($0)`, insertTextRules, command };
}

function snippetItem({ label, detail, body }: Snippet): Item {
  return {
    label: { label, description: detail },
    kind: Kind.Snippet,
    insertText: body,
    insertTextRules,
    sortText: `0${label}`,
  };
}

function languageItems(expects: Completions['expects'], isDecoder: boolean): Item[] {
  if (expects === 'definition')
    return [...DEFINITION_SNIPPETS, ...(isDecoder ? [] : HANDLER_SNIPPETS)].map(snippetItem);
  if (expects !== 'code') return [];
  return [
    ...WORDS.map((word) => ({ label: word, kind: Kind.Keyword, insertText: word, sortText: `0${word}` })),
    ...[...STATEMENT_SNIPPETS, ...(isDecoder ? [] : REPORT_SNIPPETS)].map(snippetItem),
  ];
}

export function registerCompletion(): void {
  languages.registerCompletionItemProvider(LANGUAGE, {
    triggerCharacters: ['.'],
    async provideCompletionItems(model, position) {
      const { lineNumber, column } = position;
      const line = model.getLineContent(lineNumber);
      const { startColumn } = model.getWordUntilPosition(position);
      const hasBrackets = /^\w*\s*\(/.test(line.slice(column - 1));
      const question = atPlace(model, position);
      const { expects, names } = await invoke('language.completions', question);
      const start = expects === 'definition' && line[startColumn - 2] === '%' ? startColumn - 1 : startColumn;
      const range = new Range(lineNumber, start, lineNumber, column);
      const items = [
        ...names.map((name, index) => nameItem(name, index, hasBrackets)),
        ...languageItems(expects, isDecoderFile(question.file)),
      ];
      return { suggestions: items.map((item) => ({ ...item, range })) };
    },
  });
}
