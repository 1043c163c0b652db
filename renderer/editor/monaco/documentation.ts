/** Hover and signature help. */
import type { Description } from '../../../engine/csl/service/describe.ts';
import type { Hover } from '../../../engine/csl/service/hover.ts';
import { useDebugger } from '../../debugger/store.ts';
import { invoke } from '../../ipc.ts';
import { fileName } from '../../text.ts';
import { useOutline } from '../language.ts';
import { type IMarkdownString, languages } from './api.ts';
import { LANGUAGE } from './grammar.ts';
import { atPlace, rangeOf } from './places.ts';

/** For Markdown. */
export const escaped = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, '\\$&');

/** A script's comments are plain text. The catalogue's lines mark code with backticks. */
export function documentationOf({ doc, file }: Description): IMarkdownString {
  if (file !== undefined) return { value: `${escaped(doc)}\n\n*${escaped(fileName(file))}*`.trim() };
  return { value: doc.replace(/`[^`]*`|[^`]+/g, (part) => (part.startsWith('`') ? part : escaped(part))) };
}

function codeBlock(code: string): IMarkdownString {
  const fence = '`'.repeat(Math.max(2, ...Array.from(code.matchAll(/`+/g), ([run]) => run.length)) + 1);
  return { value: `${fence}${LANGUAGE}\n${code}\n${fence}` };
}

/** What a variable holds in the halted run. */
async function valueNow({ kind, name, declaration, location }: Hover): Promise<IMarkdownString[]> {
  const { run, halt, isHalted, frame } = useDebugger.getState();
  const place = halt?.frames[frame];
  if (!run || !isHalted || !place || kind === 'function' || kind === 'constant') return [];
  const around = useOutline.getState().findLast(({ whole }) => whole.line <= location.line);
  if (kind === 'local' && (location.file !== place.file || around?.name !== place.name)) return [];
  const expression = kind === 'member' ? declaration : name;
  const [value] = (await invoke('debug.evaluate', { runId: run.id, frame, expressions: [expression] })) ?? [];
  return value && value.kind !== 'error' ? [codeBlock(`${expression} = ${value.text}`)] : [];
}

export function registerDocumentation(): void {
  languages.registerHoverProvider(LANGUAGE, {
    async provideHover(model, position) {
      const hover = await invoke('language.hover', atPlace(model, position));
      if (!hover) return undefined;
      const [heading = codeBlock(hover.declaration)] = await valueNow(hover);
      return { range: rangeOf(hover.location), contents: [heading, documentationOf(hover)] };
    },
  });
  languages.registerSignatureHelpProvider(LANGUAGE, {
    signatureHelpTriggerCharacters: ['(', ','],
    signatureHelpRetriggerCharacters: [')'],
    async provideSignatureHelp(model, position) {
      const found = await invoke('language.signature', atPlace(model, position));
      if (!found) return undefined;
      let next = found.name.length + '('.length;
      const parameters = (found.parameters ?? []).map(({ label, doc }): languages.ParameterInformation => {
        const start = next;
        next += label.length + ', '.length;
        return { label: [start, start + label.length], documentation: doc };
      });
      const signatures = [{ label: found.declaration, documentation: documentationOf(found), parameters }];
      return { value: { signatures, activeSignature: 0, activeParameter: found.activeParameter }, dispose() {} };
    },
  });
}
