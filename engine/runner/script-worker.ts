/** The entry point of a worker thread. It performs one run after another. */
import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { MemoryGuard } from '../common/memory-guard.ts';
import { Trace } from '../trace/trace.ts';
import { checkScript } from '../vse/check-script.ts';
import type { Host } from '../vse/host.ts';
import { runScript } from '../vse/run-script.ts';
import type { DebugCalls } from './debug/debug-types.ts';
import { DebugSession } from './debug/debug-session.ts';
import { Probe } from './debug/probe.ts';
import { OutboxWriter } from './outbox.ts';
import { OwnerLink } from './owner-link.ts';
import { type Assignment, perform, type WorkerSetup } from './protocol.ts';

const BACKGROUND_NICENESS = 5;

const { rehearsal, isBackground }: WorkerSetup = workerData;
// Elsewhere the priority is the whole process's, and the system favours the window in front by itself.
if (isBackground && process.platform === 'linux') setPriority(Math.max(getPriority(), BACKGROUND_NICENESS));
if (rehearsal) checkScript(rehearsal.scriptPath, rehearsal);
parentPort?.on('message', performRun);

function performRun(assignment: Assignment): void {
  const { trace: shared, scriptPath, breakpoints, ...settings } = { wantsGlobals: false, ...assignment.request };
  const link = new OwnerLink(assignment);
  link.post({ type: 'accepted' });
  const trace = Trace.attach(shared);
  const host = createHost(assignment, link);
  const probe = new Probe();
  let session: DebugSession | undefined;
  try {
    const result = runScript(trace, scriptPath, breakpoints ? probe.guard(host) : host, {
      ...settings,
      onStart(control) {
        link.post({ type: 'started' });
        session = breakpoints && new DebugSession(control, probe, breakpoints, (halt) => link.call('halt', halt));
        link.serve({ ...control, debug: (call) => session && perform<DebugCalls>(session, call) });
      },
      onStatement:
        breakpoints &&
        ((location, depth, _control, firstOnLine) => session?.beforeStatement(location, depth, firstOnLine)),
      onFailure: (problem) => session?.haltOnError(problem),
    });
    link.post({ type: 'finished', result });
  } finally {
    trace.close();
  }
}

function createHost(assignment: Assignment, link: OwnerLink): Host {
  const outbox = new OutboxWriter(assignment.outbox, (oversized) => link.call('flush', oversized));
  const memory = new MemoryGuard(assignment.memoryLimitMiB);
  let isOutOfMemory = false;
  const checkMemory = (): void => {
    if (isOutOfMemory || !memory.isExceeded()) return;
    isOutOfMemory = true;
    link.post({ type: 'outOfMemory' });
  };
  return {
    report: (text, event) => outbox.add({ kind: 'report', text, event }),
    goTo: (event) => outbox.add({ kind: 'goTo', event }),
    mark: (event, text) => outbox.add({ kind: 'mark', text, event }),
    notify: (id, params) => outbox.add({ kind: 'notify', id, params }),
    fileOpened: (path) => outbox.add({ kind: 'fileOpened', path }),
    openTrace: (path) => outbox.add({ kind: 'openTrace', path }),
    showDocument: (path) => outbox.add({ kind: 'showDocument', path }),
    ask: (question) => link.call('ask', question),
    pause: (event) => link.call('pause', event),
    allowWrite: (path) => link.call('allowWrite', path),
    progress(progress) {
      link.post({ type: 'progress', progress });
      checkMemory();
    },
    shouldStop() {
      if (link.poll()) checkMemory();
      return link.isStopRequested || isOutOfMemory;
    },
  };
}
