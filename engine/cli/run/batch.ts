import { messageOf } from '../../common/errors.ts';
import { nameOfInput } from '../../load/input.ts';
import { RunDigest } from '../../report/run-digest.ts';
import type { ScriptPool } from '../../runner/script-pool.ts';
import type { SharedTrace, Trace } from '../../trace/trace.ts';
import type { Verdict } from '../../vse/run-types.ts';
import { scriptName } from '../../vse/script-library.ts';
import { ExitStatus, exitStatusOf } from '../exit-status.ts';
import { interruption } from '../interrupt.ts';
import { readTrace } from '../read-trace.ts';
import { ProgressLine } from '../terminal/progress-line.ts';
import { complain, stdout } from '../terminal/streams.ts';
import { hasJudgedNothing } from './standard-runs.ts';
import { Answers } from './answers.ts';
import { JsonOutput } from './json-output.ts';
import type { Plan, RunOptions, TraceWork } from './plan.ts';
import { prepareReportFiles, type ReportFile, writeReportFile } from './report-files.ts';
import type { FinishedRun, Problem, RunOutput } from './run-output.ts';
import { RunProgress } from './run-progress.ts';
import type { GlobalsByScript } from './script-globals.ts';
import { TextOutput } from './text-output.ts';
import { Transcript } from './transcript.ts';

export async function runBatch(plan: Plan, pool: ScriptPool, options: RunOptions): Promise<ExitStatus> {
  const reportFiles = await prepareReportFiles(options, plan.settings.protectedFiles);
  if (options.decoder) (await import('../decoder-files.ts')).refuseBrokenDecoders(plan.settings);
  const globals = options.set && (await import('./script-globals.ts')).assignGlobals(options.set, plan);
  return new Batch(plan, pool, options, reportFiles, globals).run();
}

/** Reads one trace after another while the scripts of earlier ones run, and reports on them in order. */
class Batch {
  private readonly interrupt = interruption();
  private readonly line = new ProgressLine();
  private readonly progress: RunProgress;
  private readonly output: RunOutput;
  private readonly unfinished = new Set<Promise<unknown>>();
  private readonly verdicts: Verdict[] = [];
  private readonly problems: Problem[] = [];
  /** Which run first wrote each file. */
  private readonly writers = new Map<string, string>();

  constructor(
    private readonly plan: Plan,
    private readonly pool: ScriptPool,
    private readonly options: RunOptions,
    private readonly reportFiles: ReportFile[],
    private readonly globals: GlobalsByScript | undefined,
  ) {
    this.progress = new RunProgress(this.line, plan.runCount);
    this.output = options.json ? new JsonOutput() : new TextOutput(plan, options);
    this.interrupt.signal.addEventListener('abort', () => void pool.close());
  }

  async run(): Promise<ExitStatus> {
    const { signal } = this.interrupt;
    const reported: Promise<void>[] = [];
    for (const work of this.plan.work) {
      // Traces are large, so the next one is opened only when a worker is about to need it.
      await reported.at(-this.pool.size);
      while (this.unfinished.size > this.pool.size) await Promise.race(this.unfinished);
      if (signal.aborted) break;
      const report = await this.start(work);
      const turn = reported.at(-1) ?? Promise.resolve();
      reported.push(turn.then(report).catch((error) => this.interrupt.abort(error)));
    }
    await reported.at(-1);
    this.line.clear();
    if (signal.aborted) this.addProblem({ message: messageOf(signal.reason) });
    for (const file of this.reportFiles) this.attempt(() => writeReportFile(file));
    await this.output.finish(this.verdicts, this.problems);
    return this.problems.length > 0 ? ExitStatus.Error : exitStatusOf(this.verdicts);
  }

  /** Reads the trace and starts its runs. The result waits for them and reports. */
  private async start(work: TraceWork): Promise<() => Promise<void>> {
    let trace: Trace;
    try {
      trace = await readTrace(work.path, this.options, this.interrupt.signal, this.line);
    } catch (error) {
      return () => this.reportUnread(work, error);
    }
    const shared = trace.share();
    const answers = new Answers(this.options.answer);
    const runs = Promise.all(work.scripts.map((script) => this.startRun(trace, shared, script, answers)));
    if (this.interrupt.signal.aborted) void this.pool.close();
    return async () => {
      const finished = await runs;
      try {
        await this.line.hiddenDuring(() => this.report(trace, finished, answers));
      } finally {
        for (const run of finished) run.transcript.close();
        trace.close();
        if (work !== this.plan.work.at(-1)) this.pool.release(shared);
      }
    };
  }

  private async startRun(
    trace: Trace,
    shared: SharedTrace,
    scriptPath: string,
    answers: Answers,
  ): Promise<FinishedRun> {
    const digest = new RunDigest(trace);
    const transcript = new Transcript();
    const progress = this.progress.track(scriptPath);
    const { outcome } = this.pool.run(
      { ...this.plan.settings, trace: shared, scriptPath, globals: this.globals?.get(scriptPath) },
      {
        onStart: () => progress.advance(0),
        onProgress: ({ fraction }) => progress.advance(fraction),
        ask: answers.nextAsker(),
        onEvents: async (events) => {
          transcript.note(events);
          await this.line.hiddenDuring(() => this.output.take(events, transcript));
          digest.add(events);
        },
      },
    );
    answers.reserveUntil(outcome);
    this.unfinished.add(outcome);
    await outcome;
    this.unfinished.delete(outcome);
    progress.end();
    return { scriptPath, outcome: await outcome, digest, transcript };
  }

  private async report(trace: Trace, runs: FinishedRun[], answers: Answers): Promise<void> {
    const { path } = trace.facts;
    for (const run of runs) this.noteSharedFiles(path, run);
    this.verdicts.push(...runs.map((run) => run.outcome.verdict));
    // A report reads the trace's file again, which may have changed.
    for (const { report } of this.reportFiles) this.attempt(() => report.addTrace(trace, runs), path);
    await this.output.addTrace(trace, runs);
    if (answers.remaining.length > 0) complain(`warning: no prompt took --answer ${answers.remaining.join(', ')}.`);
    const doubt = this.doubtAbout(trace, runs);
    if (doubt) this.addProblem({ trace: path, message: `${nameOfInput(path)} ${doubt}.` });
  }

  /** Why the absence of a failure would mean nothing. */
  private doubtAbout(trace: Trace, runs: FinishedRun[]): string | undefined {
    if (!this.options.strict) return undefined;
    if (trace.isEmpty) return 'holds no USB traffic, which --strict makes an error';
    if (trace.facts.isDamaged) return 'is damaged, which --strict makes an error';
    // With fewer runs than scripts, another shard has the rest.
    if (runs.length < this.plan.scripts.length || !hasJudgedNothing(runs)) return undefined;
    return 'holds nothing that any of the scripts checks, which --strict makes an error';
  }

  private async reportUnread(work: TraceWork, error: unknown): Promise<void> {
    if (error !== this.interrupt.signal.reason) this.addProblem({ trace: work.path, message: messageOf(error) });
    await this.output.addUnreadTrace(work, messageOf(error));
  }

  private noteSharedFiles(tracePath: string, { scriptPath, outcome, transcript }: FinishedRun): void {
    for (const file of transcript.files) {
      const writer = this.writers.get(file);
      if (writer === undefined) this.writers.set(file, `${scriptName(scriptPath)} on ${tracePath}`);
      else outcome.diagnostics.push({ severity: 'warning', message: `${file} was also written by ${writer}.` });
    }
  }

  private attempt(action: () => void, trace?: string): void {
    try {
      action();
    } catch (error) {
      this.addProblem({ trace, message: messageOf(error) });
    }
  }

  private addProblem(problem: Problem): void {
    this.problems.push(problem);
    for (const { report } of this.reportFiles) report.addError(problem.trace ?? 'busproof run', problem.message);
    this.line.clear();
    // A failure of standard output is explained on the way out.
    if (problem.message !== stdout.failure?.message) complain(problem.message);
  }
}
