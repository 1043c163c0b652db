import { resolve } from 'node:path';
import { compileScript } from '../../csl/compile.ts';
import type { Program } from '../../csl/embedding.ts';
import { fileResolver } from '../../csl/source/file-resolver.ts';
import { diagnose, type Diagnostic } from '../../csl/syntax/diagnostic.ts';
import type { SourceResolver } from '../../csl/syntax/load-script.ts';
import { parseFile } from '../../csl/syntax/parser.ts';
import { SourceFile } from '../../csl/syntax/source-file.ts';
import { walk } from '../../csl/syntax/walk.ts';
import { CATALOGUE } from '../catalogue/catalogue.ts';
import { UNSUPPORTED } from '../catalogue/unsupported.ts';
import type { LoadOptions } from '../run-types.ts';
import { stockFolder } from '../stock-folder.ts';
import { type DiagnosticLog, fromCompiler } from './diagnostics.ts';

/** Faults that only an analyzer's hardware can see, or that the standard checks look for instead. */
const UNDETECTED_FAULTS = [
  ...[
    'BIT_STUFF',
    'EOP',
    'BABBLE_START',
    'BABBLE_END',
    'FRAME_LENGTH',
    'HANDSHAKE_TIMEOUT',
    'MICROFRAME',
    'MOD_8',
    'OTG',
  ].map((fault) => `USB_${fault}_ERROR`),
  'USB3_DISPARITY_ERROR',
  'USB3_10BIT_SYMBOL_ERROR',
  'EC_ERROR_BITSTUFF',
  'EC_ERROR_MOD_8',
  'EC_ERROR_OTG',
];

export function scriptResolver({ includeFolders, unsavedTexts = {} }: LoadOptions): SourceResolver {
  const buffers = new Map(Object.entries(unsavedTexts));
  return fileResolver({ searchFolders: includeFolders, stockFolder: stockFolder(), buffers });
}

/** Undefined if the log has errors afterwards. */
export function loadProgram(
  path: string,
  options: LoadOptions,
  log: DiagnosticLog,
  debug = false,
): Program | undefined {
  const file = resolve(path);
  const resolver = scriptResolver(options);
  const { program, diagnostics } = compileScript({ file, resolver, catalogue: CATALOGUE, debug });
  const more = program ? valuesNeverSeen(new SourceFile(file, resolver.read(file)), program) : [];
  for (const diagnostic of [...diagnostics, ...more]) log.add(fromCompiler(diagnostic));
  return log.hasErrors ? undefined : program;
}

export function missingProcessEvent(path: string): Diagnostic {
  const message = 'The script has no ProcessEvent() function, which every verification script needs.';
  return diagnose(
    new SourceFile(resolve(path), ''),
    { start: 0, end: 0 },
    { severity: 'error', code: 'no-entry', message },
  );
}

/** A script that waits for a value that no event has would pass for the wrong reason. Includes may list them all. */
function valuesNeverSeen(source: SourceFile, program: Program): Diagnostic[] {
  const messages = new Map<string, string>();
  for (const { constants = {}, unsupported } of UNSUPPORTED) {
    for (const name of Object.keys(constants)) {
      if (program.reached.constants.has(name)) messages.set(name, `is unsupported (${unsupported}): no event has it`);
    }
  }
  if (program.reached.inMembers.has('Errors')) {
    for (const name of UNDETECTED_FAULTS) messages.set(name, 'is unsupported: in.Errors never shows this fault');
  }
  if (messages.size === 0) return [];

  const found: Diagnostic[] = [];
  for (const definition of parseFile(source).definitions) {
    if (definition.kind !== 'function' || !program.reached.functions.has(definition.name.text)) continue;
    walk(definition.body, (node) => {
      if (node.kind !== 'variable' || !messages.has(node.name.text)) return;
      const message = `${node.name.text} ${messages.get(node.name.text)}.`;
      found.push(diagnose(source, node.name, { severity: 'warning', code: 'unsupported', message }));
      messages.delete(node.name.text);
    });
  }
  return found;
}
