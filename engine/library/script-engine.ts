import { fromData } from '../csl/values/data.ts';
import {
  RunEndedError,
  type RunEvent,
  type RunHandle,
  type RunListener,
  type RunRequest,
} from '../runner/runner-types.ts';
import type { PlainValue } from '../vse/run-types.ts';
import { noSuchGlobal } from '../vse/run/script-control.ts';
import { scriptName } from '../vse/script-library.ts';
import type { EngineEvents, EngineOptions, RunReport, ScriptEngine } from './api.ts';
import { RunCollector } from './run-collector.ts';
import { withTextsNoted } from './text-for-integer.ts';

/** What an engine needs of its trace. */
export interface RunStarter {
  readonly path: string;
  start(request: Omit<RunRequest, 'trace'>, listener?: RunListener): RunHandle;
}

type Listeners = { [Name in keyof EngineEvents]: ((event: EngineEvents[Name]) => unknown)[] };
type Globals = Map<string, PlainValue>;

export class PooledScriptEngine implements ScriptEngine {
  tag: number;
  private readonly listeners: Listeners = { report: [], marker: [], notify: [], finished: [] };
  /** What each run starts with. */
  private readonly assigned: Globals;
  /** What `getVariable` sees between runs. */
  private resting: Promise<Globals> | undefined;
  private handle: RunHandle | undefined;
  private lastReport: Promise<RunReport> | undefined;

  constructor(
    private readonly trace: RunStarter,
    readonly scriptPath: string,
    private readonly options: EngineOptions,
  ) {
    this.tag = options.tag ?? 0;
    this.assigned = new Map(Object.entries(options.globals ?? {}));
  }

  get isRunning(): boolean {
    return this.handle !== undefined;
  }

  on<Name extends keyof EngineEvents>(name: Name, listener: (event: EngineEvents[Name]) => unknown): this {
    this.listeners[name].push(listener);
    return this;
  }

  async run(): Promise<RunReport> {
    this.launch();
    return this.wait();
  }

  launch(): void {
    if (this.isRunning) throw new Error(`${scriptName(this.scriptPath)} is already running.`);
    const answers = [...(this.options.answers ?? [])];
    const collector = new RunCollector();
    this.handle = this.trace.start(this.request(), {
      ask: () => answers.shift(),
      onEvents: (events) => this.deliver(events, collector),
    });
    this.lastReport = this.handle.outcome.then(async (outcome) => {
      this.handle = undefined;
      this.resting = outcome.hasStarted ? Promise.resolve(new Map(Object.entries(outcome.globals))) : undefined;
      const noted = withTextsNoted(outcome, this.assigned, this.scriptPath, this.options);
      const report = collector.report(this.trace.path, scriptName(this.scriptPath), noted);
      await Promise.all(this.emit('finished', { tag: this.tag, ...report }));
      return report;
    });
  }

  async wait(): Promise<RunReport> {
    if (!this.lastReport) throw new Error(`${scriptName(this.scriptPath)} has not been launched.`);
    return this.lastReport;
  }

  async stop(): Promise<void> {
    this.handle?.stop();
  }

  async getVariable(name: string): Promise<PlainValue> {
    try {
      if (this.handle) return await this.handle.getGlobal(name);
    } catch (error) {
      if (!(error instanceof RunEndedError)) throw error;
      await this.handle?.outcome;
    }
    return (await this.restingGlobalsWith(name)).get(name) ?? null;
  }

  async setVariable(name: string, value: PlainValue): Promise<void> {
    // Throws for what no script can hold, such as 1.5.
    fromData(value);
    const { handle, assigned } = this;
    const before = assigned.get(name);
    // Assigned before anything is awaited, so that a run launched by the very next call has it.
    assigned.set(name, value);
    try {
      if (handle) await handle.setGlobal(name, value);
      else (await this.restingGlobalsWith(name)).set(name, value);
    } catch (error) {
      if (error instanceof RunEndedError) return;
      if (before === undefined) assigned.delete(name);
      else assigned.set(name, before);
      throw error;
    }
  }

  private request(): Omit<RunRequest, 'trace'> {
    const globals = Object.fromEntries(this.assigned);
    return { ...this.options, scriptPath: this.scriptPath, globals, wantsGlobals: true };
  }

  private async restingGlobalsWith(name: string): Promise<Globals> {
    const globals = await (this.resting ??= this.firstGlobals());
    if (globals.has(name)) return globals;
    if (globals.size === 0 && this.lastReport) throw new Error('The run ended without leaving its globals.');
    throw noSuchGlobal(globals.keys(), name);
  }

  private async firstGlobals(): Promise<Globals> {
    const request = { ...this.request(), globals: this.options.globals, initialiseOnly: true };
    const { verdict, globals, diagnostics } = await this.trace.start(request).outcome;
    if (verdict !== 'ERROR') return new Map(Object.entries(globals));
    this.resting = undefined;
    throw new Error(`The script does not load: ${diagnostics.find((one) => one.severity === 'error')?.message}`);
  }

  private async deliver(events: RunEvent[], collector: RunCollector): Promise<void> {
    const { tag } = this;
    for (const item of events) {
      collector.add(item);
      let waits: unknown[] = [];
      if (item.kind === 'report') waits = this.emit('report', { tag, text: item.text });
      else if (item.kind === 'mark') waits = this.emit('marker', { tag, ...item.event, text: item.text });
      else if (item.kind === 'notify') waits = this.emit('notify', { tag, id: item.id, params: item.params });
      if (waits.length > 0) await Promise.all(waits);
    }
  }

  /** Returns the promises that listeners gave. */
  private emit<Name extends keyof EngineEvents>(name: Name, event: EngineEvents[Name]): unknown[] {
    return this.listeners[name].map((listener) => listener(event)).filter((result) => result instanceof Promise);
  }
}
