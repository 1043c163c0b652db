import { type Cursor, tokensBefore } from './cursor.ts';
import { Describer, type Description } from './describe.ts';

export interface Signature extends Description {
  readonly activeParameter: number;
}

/** The innermost known function whose arguments the cursor is among. */
export function signatureAt(cursor: Cursor): Signature | undefined {
  const tokens = tokensBefore(cursor);
  let depth = 0;
  let commas = 0;
  for (let index = tokens.length - 1; index > 0; index--) {
    const { text } = tokens[index];
    if (text === ')' || text === ']' || text === '}') depth++;
    else if (depth > 0) depth -= text === '(' || text === '[' || text === '{' ? 1 : 0;
    else if (text === ';' || text === '{') return undefined;
    else if (text === ',') commas++;
    else if (text === '(' || text === '[') {
      const callee =
        text === '(' ? new Describer(cursor.analysis).describe('function', tokens[index - 1].text) : undefined;
      if (callee?.parameters) {
        const last = callee.parameters.length - 1;
        return { ...callee, activeParameter: callee.parameters[last]?.rest ? Math.min(commas, last) : commas };
      }
      commas = 0;
    }
  }
  return undefined;
}
