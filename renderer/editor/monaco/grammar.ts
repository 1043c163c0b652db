/** What Monaco can tell from the characters alone: colours, brackets, comments and indentation. */
import { LIST_WORDS } from '../../../engine/csl/syntax/expression-parser.ts';
import { KEYWORDS } from '../../../engine/csl/syntax/token-reader.ts';
import { languages } from './api.ts';

export const LANGUAGE = 'csl';

const TOKENS: languages.IMonarchLanguage = {
  keywords: [...KEYWORDS, 'break', 'continue'],
  listWords: [...LIST_WORDS],
  tokenizer: {
    root: [
      [/(?:#|\/\/).*/, 'comment'],
      [/\/\*/, 'comment', '@comment'],
      [/(%include\b\s*)("[^"]*"?)/, ['keyword', 'string']],
      [/%include\b/, 'keyword'],
      [/(in|out)(\.)(\w+)/, ['keyword', 'delimiter', 'member']],
      [/[A-Za-z_]\w*(?=\s*\()/, { cases: { '@keywords': 'keyword', '@listWords': 'keyword', '@default': 'function' } }],
      [/(?:_[A-Z]|[A-Z][A-Z\d]*_)\w*/, 'constant'],
      [/[A-Za-z_]\w*/, { cases: { '@keywords': 'keyword', '@default': 'identifier' } }],
      [/\d\w*|'[^']*'?/, 'number'],
      [/"(?=(?:[^"\\]|\\.)*")/, 'string', '@string'],
      [/".*/, 'string'],
      [/[{}()[\]]/, '@brackets'],
    ],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/[^*]+|\*/, 'comment'],
    ],
    string: [
      [/\\[\\"'tnr]|%[-+ #0]*\d*(?:\.\d+)?[diuoxXcs%]/, 'string.escape'],
      [/"/, 'string', '@pop'],
      [/[^"\\%]+|./, 'string'],
    ],
  },
};

const BRACKETS: languages.CharacterPair[] = [
  ['{', '}'],
  ['[', ']'],
  ['(', ')'],
];

export function registerGrammar(): void {
  languages.register({ id: LANGUAGE });
  languages.setMonarchTokensProvider(LANGUAGE, TOKENS);
  languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: '#', blockComment: ['/*', '*/'] },
    brackets: BRACKETS,
    autoClosingPairs: [...BRACKETS, ['"', '"'], ["'", "'"]].map(([open, close]) => ({
      open,
      close,
      notIn: ['string', 'comment'],
    })),
    wordPattern: /\w+/g,
  });
}
