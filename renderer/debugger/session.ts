/** Drives a debug run, and makes the editor and the trace view follow it. */
import type { RunSummary } from '../../electron/runs/contract.ts';
import type { Breakpoint, Step } from '../../engine/runner/debug/debug-types.ts';
import { openPlaces } from '../editor/documents.ts';
import { invoke } from '../ipc.ts';
import { answerPrompt, isUnfinished, runScripts, stopRuns, useRuns } from '../runs/store.ts';
import { recall, remember } from '../settings/remembered.ts';
import { reveal, setShown } from '../shell/layout.ts';
import { isSameEvent } from '../trace-view/event-names.ts';
import { goToEvent } from '../traces/navigation.ts';
import { useDebugger } from './store.ts';

const BREAKPOINTS = 'debugger.breakpoints';
const WATCHES = 'debugger.watches';

export function connectDebugger(): void {
  useDebugger.setState({
    breakpoints: recall<Breakpoint[]>(BREAKPOINTS, []).filter((one) => typeof one?.file === 'string' && one.line >= 1),
    watches: recall<string[]>(WATCHES, []).filter((one) => typeof one === 'string'),
  });
  useRuns.subscribe(({ runs }) => follow(runs.find((run) => run.isDebugged && isUnfinished(run))));
  useDebugger.subscribe(({ breakpoints, watches, run }, before) => {
    if (breakpoints !== before.breakpoints) remember(BREAKPOINTS, breakpoints);
    if (run && (breakpoints !== before.breakpoints || run.id !== before.run?.id)) {
      void invoke('debug.setBreakpoints', { runId: run.id, breakpoints });
    }
    if (watches === before.watches) return;
    remember(WATCHES, watches);
    void inspect();
  });
}

function follow(run: RunSummary | undefined): void {
  const before = useDebugger.getState();
  if (run === before.run) return;
  const halt = run?.prompt?.kind === 'halt' ? run.prompt : undefined;
  const forgotten = run?.id === before.run?.id ? {} : { halt: undefined, scopes: undefined, watchValues: [] };
  const isNew = halt !== undefined && halt.id !== before.run?.prompt?.id;
  useDebugger.setState({ ...forgotten, run, isHalted: halt !== undefined, ...(isNew && { halt, frame: 0 }) });
  makeRoom(run, before.run);
  if (!run || !isNew) return;
  // After the first halt, the layout is the user's again.
  reveal(before.halt ? 'editor' : 'both');
  if (halt.event && !isSameEvent(halt.event, before.halt?.event)) goToEvent(run.traceId, halt.event);
  selectFrame(0, { takesFocus: !before.halt });
}

/** The output window stays out of the way until the run has something to put in it. */
function makeRoom(run: RunSummary | undefined, before: RunSummary | undefined): void {
  const [isSilent, wasSilent] = [run, before].map((one) => one?.lineCount === 0);
  if (isSilent !== wasSilent) setShown('output', !isSilent);
}

export function selectFrame(frame: number, { takesFocus = false } = {}): void {
  const place = useDebugger.getState().halt?.frames[frame];
  if (!place) return;
  useDebugger.setState({ frame });
  void openPlaces([place], { takesFocus });
  void inspect();
}

async function inspect(): Promise<void> {
  const { run, halt, isHalted, frame, watches } = useDebugger.getState();
  if (!run || !isHalted) return;
  const isCurrent = (): boolean => useDebugger.getState().halt === halt && useDebugger.getState().frame === frame;
  const scopes = await invoke('debug.scopes', { runId: run.id, frame });
  if (!scopes || !isCurrent()) return;
  useDebugger.setState({ scopes });
  const watchValues = await invoke('debug.evaluate', { runId: run.id, frame, expressions: watches });
  if (watchValues && isCurrent()) useDebugger.setState({ watchValues });
}

export async function startDebugging(scriptPath: string): Promise<void> {
  await runScripts([scriptPath], useDebugger.getState().breakpoints);
  // The trace and the script need the room.
  setShown('runDialog', false);
}

export function step(kind: Step): void {
  const { run, isHalted } = useDebugger.getState();
  if (run && isHalted) answerPrompt(run, kind);
  else if (run?.prompt?.kind === 'pause' && kind === 'continue') answerPrompt(run, true);
}

export function interrupt(): void {
  const { run } = useDebugger.getState();
  if (run) void invoke('debug.interrupt', { runId: run.id });
}

export function stopDebugging(): void {
  const { run } = useDebugger.getState();
  if (run) void stopRuns([run]);
}
