import { compileExpression } from '../csl/compile.ts';
import { isTrue } from '../csl/values/value.ts';
import type { Trace } from '../trace/trace.ts';
import type { Level } from '../trace/vocabulary.ts';
import { CATALOGUE, catalogueOf } from './catalogue/catalogue.ts';
import { SCRIPT_FIELDS } from './catalogue/script-fields.ts';
import { EventCursor } from './events/event-cursor.ts';
import { bindFamilies, EVENT_FAMILIES } from './families.ts';
import { fromCompiler } from './run/diagnostics.ts';
import type { LoadOptions, ScriptDiagnostic } from './run-types.ts';
import { stockConstants } from './stock-constants.ts';
import { Watchdog } from './watchdog.ts';

export interface CompiledEventFilter {
  /** Absent when the expression has an error. An unknown name is an error here. It may throw `ScriptError`. */
  matches?: (level: Level, index: number) => boolean;
  /** Warnings that arise during `matches`, such as missing payload bytes, are added to it. */
  diagnostics: (ScriptDiagnostic & { code?: string })[];
  /** Whether its results depend on the user's decoders. */
  usesDecoders?: boolean;
}

interface FilterOptions extends LoadOptions {
  /** Limits the time of the expression, and of the decoders that it calls. */
  isTimed?: boolean;
}

/** Compiles an expression over `in.` and the stock constants, such as `in.Pid == PID_STALL`. */
export function compileEventFilter(trace: Trace, text: string, options: FilterOptions = {}): CompiledEventFilter {
  const { isTimed = false, ...settings } = options;
  const catalogue = {
    ...catalogueOf(EVENT_FAMILIES.map(({ family }) => family)),
    constants: [...CATALOGUE.constants, ...stockConstants()],
  };
  const compilation = compileExpression(text, catalogue);
  const diagnostics: CompiledEventFilter['diagnostics'] = compilation.diagnostics
    .filter(({ severity }) => severity !== 'info')
    .map(fromCompiler);
  if (!compilation.expression) return { diagnostics };

  const warned = new Set<string>();
  function warn(code: string, message: string): void {
    if (!warned.has(code)) diagnostics.push({ severity: 'warning', code, message });
    warned.add(code);
  }
  const event = new EventCursor(trace);
  // Each decoder has a watchdog of its own, so that the message names the one at fault.
  const context = { trace, event, settings, isTimed, warn, poll() {} };
  const watchdog = new Watchdog('The expression', isTimed);
  const { reached } = compilation.expression;
  const evaluate = compilation.expression.bind({
    ...bindFamilies(EVENT_FAMILIES, context),
    poll: () => watchdog.poll(),
    onWarning: ({ code, message }) => warn(code, message),
  });
  return {
    diagnostics,
    usesDecoders: Object.keys(SCRIPT_FIELDS.functions).some((name) => reached.functions.has(name)),
    matches(level, index) {
      event.moveTo(level, index);
      return isTrue(watchdog.watch(evaluate));
    },
  };
}
