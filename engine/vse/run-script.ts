import type { Trace } from '../trace/trace.ts';
import type { Host } from './host.ts';
import type { RunOptions, RunResult } from './run-types.ts';

/** Runs one script over one trace. Whatever goes wrong in the script is in the result; it does not throw. */
export function runScript(_trace: Trace, _scriptPath: string, _host: Host, _options: RunOptions = {}): RunResult {
  throw new Error('runScript is not wired to the compiler.');
}
