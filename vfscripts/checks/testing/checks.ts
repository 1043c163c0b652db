/** Runs the standard checks over a trace. */
import { expect } from 'vitest';
import type { DeviceModel } from '../../../engine/synth/devices/device-model.ts';
import { enumerate, type EnumerationOptions } from '../../../engine/synth/devices/enumeration.ts';
import type { Port } from '../../../engine/synth/usb2/port.ts';
import { attach } from '../../../engine/synth/usb2/samples.ts';
import type { WireOptions } from '../../../engine/synth/usb2/wire.ts';
import { openBytes } from '../../../engine/testing/traces.ts';
import { firstPacketOf } from '../../../engine/trace/hierarchy.ts';
import type { Trace } from '../../../engine/trace/trace.ts';
import { type EventRef, NONE } from '../../../engine/trace/vocabulary.ts';
import type { Host } from '../../../engine/vse/host.ts';
import { DiagnosticLog } from '../../../engine/vse/run/diagnostics.ts';
import { type LoadedProgram, loadProgram } from '../../../engine/vse/run/load-program.ts';
import { ScriptRun } from '../../../engine/vse/run/script-run.ts';
import { scriptName, standardChecks } from '../../../engine/vse/script-library.ts';
import { runFile, type TestOptions } from '../../../engine/vse/testing/run.ts';

const PATHS = new Map(standardChecks().map((path) => [scriptName(path), path]));

/** Those that give a verdict, but for the USB 3 link's, which have their own tests. */
export const CHECKS: string[] = [...PATHS]
  .filter(([, path]) => !/[\\/](usb3|reports)[\\/][^\\/]+$/.test(path))
  .map(([name]) => name);

/** `marked` holds the first packet of each finding's event, or on the host's side its transfer. */
export function check(trace: Trace, name: string, options?: TestOptions) {
  const result = runFile(trace, PATHS.get(name) as string, options);
  expect(result.problems).toEqual([]);
  return { ...result, marked: findingsOf(trace, result.markers) };
}

function findingsOf(trace: Trace, markers: (EventRef & { text: string })[]): number[] {
  return markers
    .filter(({ text }) => !text.startsWith('Warning: '))
    .map(({ level, index }) =>
      firstPacketOf(trace, level, index) === NONE ? index : firstPacketOf(trace, level, index),
    );
}

/** Compiled once, since every test runs every check. */
const programs = new Map<string, LoadedProgram>();

function findingsIfFailed(trace: Trace, name: string): number[] | undefined {
  const log = new DiagnosticLog(true);
  const program = programs.get(name) ?? (loadProgram(PATHS.get(name) as string, {}, log) as LoadedProgram);
  programs.set(name, program);
  const markers: (EventRef & { text: string })[] = [];
  const host: Partial<Host> = {
    mark: (event, text) => void markers.push({ ...event, text }),
    report() {},
    progress() {},
    shouldStop: () => false,
  };
  const { verdict } = new ScriptRun(trace, program, host as Host, { wantsGlobals: false }, log).perform();
  const problems = log.all().filter(({ severity }) => severity !== 'info');
  expect(problems.map(({ line, message }) => `${name}:${line}: ${message}`).join()).toBe('');
  return verdict === 'FAILED' ? findingsOf(trace, markers) : undefined;
}

/** What each check that fails has marked. */
export function failures(trace: Trace): Record<string, number[]> {
  return Object.fromEntries(CHECKS.map((name) => [name, findingsIfFailed(trace, name)]).filter(([, marked]) => marked));
}

export function enumerated(model: DeviceModel, wire: WireOptions, options?: EnumerationOptions): Port {
  const port = attach(wire);
  enumerate(port, model, 5, options);
  return port;
}

export function traceOf(port: Port): Promise<Trace> {
  port.wire.skipFrames(2);
  return openBytes(port.wire.finish());
}
