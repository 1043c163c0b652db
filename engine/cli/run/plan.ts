import { resolve } from 'node:path';
import { existingFolders, existingPaths } from '../../common/existing-paths.ts';
import type { RunRequest } from '../../runner/runner-types.ts';
import { isScriptFile, resolveScripts, standardChecks } from '../../vse/script-library.ts';
import type { Shard } from '../option-values.ts';
import type { TraceOptions } from '../read-trace.ts';

export interface RunOptions extends TraceOptions {
  script?: string[];
  json?: boolean;
  junit?: string;
  html?: string;
  set?: Record<string, string>;
  answer?: string[];
  outDir?: string;
  allowWrite?: string[];
  include?: string[];
  decoder?: string[];
  timeout?: number;
  maxMemory: number;
  maxOutput: number;
  jobs?: number;
  shard?: Shard;
  strict?: boolean;
  verbose?: boolean;
  quiet?: boolean;
}

export interface TraceWork {
  path: string;
  scripts: string[];
}

export interface Plan {
  /** Those of other shards too. */
  scripts: string[];
  work: TraceWork[];
  runCount: number;
  settings: Omit<RunRequest, 'trace' | 'scriptPath'> & { protectedFiles: string[] };
}

/** What `run` is to do. A plan has at least one run, so that success always means that something was checked. */
export function planRuns(traces: string[], options: RunOptions): Plan {
  if (traces.filter((path) => path === '-').length > 1) throw new Error('Standard input (-) can be read only once.');
  const stray = traces.find(isScriptFile);
  if (stray) throw new Error(`${stray} is a script, not a trace. Put -s before each script, or before their folder.`);
  if (options.script?.some((one) => one.trim() === '')) throw new Error('--script was given an empty name.');
  const scripts = options.script?.flatMap((one) => resolveScripts(one)) ?? standardChecks();
  if (scripts.length === 0) throw new Error('The installation has no standard checks. Name a script with -s.');
  const work = shareOf(traces, scripts, options.shard ?? { index: 1, count: 1 });
  const decoders = existingPaths(options.decoder);
  return {
    scripts,
    work,
    runCount: work.reduce((count, one) => count + one.scripts.length, 0),
    settings: {
      includeFolders: existingFolders(options.include),
      decoders,
      strict: options.strict,
      outputFolder: resolve(options.outDir ?? '.'),
      allowedFolders: options.allowWrite?.map((folder) => resolve(folder)),
      protectedFiles: [...traces.filter((path) => path !== '-').map((path) => resolve(path)), ...scripts, ...decoders],
      timeoutSeconds: options.timeout,
      outputLimitMiB: options.maxOutput,
    },
  };
}

/** Deals out whole traces, so that each is decoded once. With fewer traces than shards, it deals out single runs. */
function shareOf(traces: string[], scripts: string[], { index, count }: Shard): TraceWork[] {
  const isOurs = (trace: number, script: number): boolean =>
    (traces.length >= count ? trace : trace * scripts.length + script) % count === index - 1;
  const work = traces
    .map((path, trace) => ({ path, scripts: scripts.filter((_, script) => isOurs(trace, script)) }))
    .filter((one) => one.scripts.length > 0);
  if (work.length > 0) return work;
  throw new Error(`Shard ${index}/${count} has nothing to run. Use no more than ${traces.length * scripts.length}.`);
}
