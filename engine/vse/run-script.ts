import type { Trace } from '../trace/trace.ts';
import type { Host } from './host.ts';
import { DiagnosticLog, fromCompiler, fromThrown } from './run/diagnostics.ts';
import { loadProgram, missingProcessEvent } from './run/load-program.ts';
import { ScriptRun } from './run/script-run.ts';
import type { RunOptions, RunResult } from './run-types.ts';
import { describeScript } from './script-description.ts';

/** Runs one script over one trace. Whatever goes wrong in the script is in the result; it does not throw. */
export function runScript(trace: Trace, scriptPath: string, host: Host, options: RunOptions = {}): RunResult {
  const log = new DiagnosticLog(options.strict);
  const traceWarnings = [...trace.facts.warnings];
  try {
    const program = loadProgram(scriptPath, options, log, options.onStatement !== undefined);
    if (program?.functions.has('ProcessEvent')) {
      const outcome = new ScriptRun(trace, program, host, options, log).perform();
      return { ...outcome, diagnostics: log.all(), traceWarnings };
    }
    if (program) log.add(fromCompiler(missingProcessEvent(scriptPath)));
  } catch (error) {
    log.add(fromThrown(error));
  }
  const description = describeScript(scriptPath);
  return { verdict: 'ERROR', description, eventsDelivered: 0, globals: {}, diagnostics: log.all(), traceWarnings };
}
