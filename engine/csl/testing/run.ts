import { expect } from 'vitest';
import type { Catalogue } from '../catalogue/declarations.ts';
import { compileScript } from '../compile.ts';
import type { Bindings } from '../embedding.ts';
import { ScriptError } from '../runtime/script-error.ts';
import type { Diagnostic } from '../syntax/diagnostic.ts';
import type { SourceResolver } from '../syntax/load-script.ts';
import { toLiteral } from '../values/text.ts';

export const CATALOGUE: Catalogue = {
  functions: [
    { name: 'Report', parameters: [{ name: 'text' }, { name: 'more', optional: true }], doc: '' },
    { name: 'SendPower', parameters: [], doc: '', unsupported: 'power' },
  ],
  constants: [
    { name: '_ANSWER', value: 42, doc: '' },
    { name: '_ALL', value: 0xffffffff, doc: '' },
    { name: '_PD', value: null, doc: '', unsupported: 'Power Delivery' },
  ],
  inMembers: [
    { name: 'Index', doc: '' },
    { name: 'Payload', doc: '' },
  ],
  outMembers: [{ name: 'Result', doc: '' }],
  entryPoints: ['Main'],
};

export const NO_BINDINGS: Bindings = { bindFunction: () => undefined, bindMember: () => undefined };

interface Options extends Partial<Bindings> {
  includes?: Record<string, string>;
  debug?: boolean;
}

export function compile(text: string, { includes = {}, debug }: Options = {}) {
  const resolver: SourceResolver = {
    find: (name) => (Object.hasOwn(includes, name) || name === 'main.pevs' ? name : undefined),
    read: (path) => includes[path],
  };
  return compileScript({ file: 'main.pevs', text, resolver, catalogue: CATALOGUE, debug });
}

/** An initialised instance of a script that must compile. */
export function start(text: string, options: Options = {}) {
  const { program, diagnostics } = compile(text, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const warnings: Diagnostic[] = [];
  const instance = program!.instantiate({ ...NO_BINDINGS, onWarning: (warning) => warnings.push(warning), ...options });
  instance.initialise();
  return { program: program!, instance, diagnostics, warnings, main: () => toLiteral(instance.getFunction('Main')!()) };
}

/** The result, as a literal, of `Main() { body }`. */
export function run(body: string, definitions = '', options: Options = {}): string {
  return start(`Main() { ${body} }\n${definitions}`, options).main();
}

export function valueOf(expression: string): string {
  return run(`return ${expression};`);
}

export function errorOf(action: () => unknown): ScriptError {
  try {
    action();
  } catch (error) {
    if (error instanceof ScriptError) return error;
    throw error;
  }
  throw new Error('Expected a script error.');
}

/** Each diagnostic as `line:column code`. */
export function brief(diagnostics: readonly Diagnostic[]): string[] {
  return diagnostics.map(({ line, column, code }) => `${line}:${column} ${code}`);
}
