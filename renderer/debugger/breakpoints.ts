import type { Breakpoint } from '../../engine/runner/debug/debug-types.ts';
import { isDecoderFile } from '../../engine/vse/catalogue/decoder-modules.ts';
import { workspace } from '../editor/language.ts';
import { invoke } from '../ipc.ts';
import { showToast } from '../ui/toasts.tsx';
import { useDebugger } from './store.ts';

function breakpointAt(file: string, line: number): Breakpoint | undefined {
  return useDebugger.getState().breakpoints.find((one) => one.file === file && one.line === line);
}

export function removeBreakpoint({ file, line }: Breakpoint): void {
  const unwanted = breakpointAt(file, line);
  useDebugger.setState(({ breakpoints }) => ({ breakpoints: breakpoints.filter((one) => one !== unwanted) }));
}

export function setBreakpoint(breakpoint: Breakpoint): void {
  const former = breakpointAt(breakpoint.file, breakpoint.line);
  useDebugger.setState(({ breakpoints }) => ({
    breakpoints: [...breakpoints.filter((one) => one !== former), breakpoint],
  }));
}

/** The breakpoint that a click on this line stands for, whether it is set or not. */
async function breakpointFor(file: string, clicked: number): Promise<Breakpoint | undefined> {
  const existing = breakpointAt(file, clicked);
  if (existing) return existing;
  if (isDecoderFile(file)) return void showToast('The debugger stops in scripts and their includes, not in decoders.');
  const line = await invoke('language.stopLine', { ...workspace(), file, line: clicked, column: 1 });
  if (line === undefined) return void showToast('A breakpoint needs a statement inside a function.');
  return breakpointAt(file, line) ?? { file, line };
}

export async function toggleBreakpoint(file: string, line: number): Promise<void> {
  const breakpoint = await breakpointFor(file, line);
  if (!breakpoint) return;
  if (breakpointAt(file, breakpoint.line)) removeBreakpoint(breakpoint);
  else setBreakpoint(breakpoint);
}

export async function editCondition(file: string, line: number): Promise<void> {
  useDebugger.setState({ editing: await breakpointFor(file, line) });
}
