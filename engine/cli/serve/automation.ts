import type { Notification, OpenedTrace, RunReport, ScriptEngine } from '../../library/api.ts';
import { openTrace } from '../../library/opened-trace.ts';
import { checkScript } from '../../library/scripts.ts';
import { listScripts } from '../../vse/script-library.ts';
import { toJsonValue } from '../json-values.ts';
import { Handles } from './handles.ts';
import {
  CHECK_SCRIPT,
  ENGINE,
  GET_VARIABLE,
  LIST_SCRIPTS,
  NEW_ENGINE,
  type NewEngine,
  OPEN_TRACE,
  parse,
  SET_VARIABLE,
  TRACE,
} from './parameters.ts';

type Method = (params: unknown) => Promise<unknown>;
type Announce = (event: string, params: object) => Promise<void> | undefined;

/** The library's operations as JSON-RPC methods, with numbers in place of its objects. */
export class Automation {
  private readonly traces = new Handles<OpenedTrace>('trace');
  private readonly engines = new Handles<ScriptEngine>('engine');

  constructor(private readonly announce: Announce) {}

  readonly methods: Record<string, Method> = {
    openTrace: async (params) => {
      const { path, signals } = parse(OPEN_TRACE, params);
      const trace = this.traces.add(() => openTrace(path, { signals }));
      return { trace, ...(await this.traces.get(trace)).info };
    },
    closeTrace: async (params) => (await this.traces.remove(parse(TRACE, params).trace)).close(),
    listScripts: async (params) => listScripts(parse(LIST_SCRIPTS, params).folders),
    checkScript: async (params) => {
      const { script, ...options } = parse(CHECK_SCRIPT, params);
      return checkScript(script, options);
    },
    createEngine: async (params) => {
      const engine = this.addEngine(params);
      return { engine, scriptPath: (await this.engines.get(engine)).scriptPath };
    },
    closeEngine: async (params) => (await this.engines.remove(parse(ENGINE, params).engine)).stop(),
    run: async (params) => {
      const engine = namesEngine(params) ? this.engineIn(params) : this.makeEngine(null, parse(NEW_ENGINE, params));
      return reportAsJson(await (await engine).run());
    },
    launch: async (params) => {
      const engine = namesEngine(params) ? parse(ENGINE, params).engine : this.addEngine(params);
      (await this.engines.get(engine)).launch();
      return { engine };
    },
    wait: async (params) => reportAsJson(await (await this.engineIn(params)).wait()),
    stop: async (params) => (await this.engineIn(params)).stop(),
    getVariable: async (params) => {
      const { engine, name } = parse(GET_VARIABLE, params);
      return toJsonValue(await (await this.engines.get(engine)).getVariable(name));
    },
    setVariable: async (params) => {
      const { engine, name, value } = parse(SET_VARIABLE, params);
      await (await this.engines.get(engine)).setVariable(name, value);
    },
  };

  /** Stops every run and releases every trace. */
  async close(): Promise<void> {
    await Promise.allSettled(this.traces.all().map(async (trace) => (await trace).close()));
  }

  private engineIn(params: unknown): Promise<ScriptEngine> {
    return this.engines.get(parse(ENGINE, params).engine);
  }

  private addEngine(params: unknown): number {
    const request = parse(NEW_ENGINE, params);
    return this.engines.add((id) => this.makeEngine(id, request));
  }

  /** An engine made for a single `run` has no number. */
  private async makeEngine(engine: number | null, { trace, script, ...options }: NewEngine): Promise<ScriptEngine> {
    return (await this.traces.get(trace))
      .engine(script, options)
      .on('report', (event) => this.announce('report', { engine, ...event }))
      .on('marker', (event) => this.announce('marker', { engine, ...event }))
      .on('notify', (event) => this.announce('notify', { engine, ...notificationAsJson(event) }))
      .on('finished', (event) => this.announce('finished', { engine, ...reportAsJson(event) }));
  }
}

function namesEngine(params: unknown): boolean {
  return typeof params === 'object' && params !== null && 'engine' in params;
}

function notificationAsJson(notification: Notification): object {
  return { ...notification, params: toJsonValue(notification.params) };
}

function reportAsJson(report: RunReport): object {
  return { ...report, notifications: report.notifications.map(notificationAsJson) };
}
