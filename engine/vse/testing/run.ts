/** Runs script text over a trace, with a Host that records what the script does. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFile, scratchFolder } from '../../testing/scratch.ts';
import type { Trace } from '../../trace/trace.ts';
import type { EventRef } from '../../trace/vocabulary.ts';
import type { Host } from '../host.ts';
import { runScript } from '../run-script.ts';
import type { PlainValue, RunOptions } from '../run-types.ts';

export interface TestOptions extends RunOptions {
  host?: Partial<Host>;
  /** Holds the script, and the output folder `out`. */
  folder?: string;
}

export function runFile(trace: Trace, path: string, { host, folder = scratchFolder(), ...options }: TestOptions = {}) {
  const seen = {
    output: [] as string[],
    outputEvents: [] as (EventRef | undefined)[],
    markers: [] as (EventRef & { text: string })[],
    jumps: [] as EventRef[],
    notifications: [] as { id: number; params: PlainValue }[],
    files: [] as string[],
    shown: [] as string[],
    openedTraces: [] as string[],
  };
  const recorder: Host = {
    report(text, event) {
      seen.output.push(text);
      seen.outputEvents.push(event);
    },
    goTo: (event) => void seen.jumps.push(event),
    mark: (event, text) => void seen.markers.push({ ...event, text }),
    notify: (id, params) => void seen.notifications.push({ id, params }),
    ask: () => undefined,
    pause: () => 'resume',
    allowWrite: () => false,
    fileOpened: (file) => void seen.files.push(file),
    openTrace: (file) => void seen.openedTraces.push(file),
    showDocument: (file) => void seen.shown.push(file),
    progress() {},
    shouldStop: () => false,
  };
  const outputFolder = join(folder, 'out');
  const result = runScript(trace, path, { ...recorder, ...host }, { outputFolder, ...options });
  const problems = result.diagnostics.filter(({ severity }) => severity !== 'info').map(({ message }) => message);
  const notes = result.diagnostics.filter(({ severity }) => severity === 'info').map(({ message }) => message);
  return { ...result, ...seen, problems, notes, outputFolder };
}

export interface Parts {
  top?: string;
  start?: string;
  each?: string;
  finish?: string;
}

/** A script made of the bodies of its handlers, with VSTools.inc included. They stand on lines 2 to 5. */
export function run(trace: Trace, parts: Parts, { folder = scratchFolder(), ...options }: TestOptions = {}) {
  const { top = '', start = '', each = '', finish = '' } = parts;
  const text = `%include "VSTools.inc"\n${top}\nOnStartScript() { ${start} }\nProcessEvent() { ${each} }\nOnFinishScript() { ${finish} }`;
  return runFile(trace, scratchFile('probe.pevs', text, folder), { folder, ...options });
}

/** The value of an expression at each event that `start` asks for. Fails on any warning. */
export function collect(trace: Trace, start: string, expression: string): PlainValue[] {
  const { notifications, problems } = run(trace, { start, each: `NotifyClient(0, [${expression}]);` });
  expect(problems).toEqual([]);
  return notifications.map(({ params }) => (params as PlainValue[])[0]);
}

/** The value of an expression before the first event, and the warnings that it draws. */
export function evaluate(trace: Trace, expression: string, options: TestOptions = {}) {
  const start = `Answer = ${expression}; DontSendLevel(_PKT);`;
  const result = run(trace, { top: 'set Answer = null;', start }, options);
  return { ...result, value: result.globals.Answer };
}
