/** The desktop's side of the script Host: output goes to the log, markers to the trace and questions to the window. */
import { shell } from 'electron';
import { shortened } from '../../engine/report/shortened.ts';
import type { RunEvent, RunListener } from '../../engine/runner/runner-types.ts';
import type { Marker } from '../../engine/trace/markers.ts';
import type { EventRef } from '../../engine/trace/vocabulary.ts';
import type { Answer, Question } from '../../engine/vse/host.ts';
import { stepName } from '../editor/debug-contract.ts';
import { emit } from '../ipc/router.ts';
import type { OutputLine } from '../output/contract.ts';
import { addScriptMarkers } from '../trace/open-traces.ts';
import type { Prompt } from './contract.ts';
import type { Run } from './run.ts';
import { publishRuns } from './run-list.ts';

/** A script in a loop must not bury the desktop in windows. */
const MOST_OPENED_FILES = 20;
const TITLE_CHARACTERS = 100;

export function windowHost(run: Run): RunListener {
  const opened = new Set<string>();
  const showProgress = (fraction: number): void => {
    if (fraction === run.fraction) return;
    run.fraction = fraction;
    publishRuns();
  };
  const ask = (prompt: Prompt): ReturnType<Run['ask']> => {
    publishRuns();
    return run.ask(prompt);
  };
  // Laying out millions of characters would freeze the window.
  const askShortened = async (question: Question): Promise<Answer> => {
    const shown = {
      ...question,
      title: shortened(question.title, TITLE_CHARACTERS),
      prompt: shortened(question.prompt),
    };
    if (shown.kind === 'input') shown.defaultText = shortened(shown.defaultText);
    const answer = await ask(shown);
    if (question.kind === 'input' && answer === shortened(question.defaultText)) return question.defaultText;
    return typeof answer === 'string' ? answer : null;
  };
  return {
    onStart: () => showProgress(0),
    onProgress: ({ fraction }) => showProgress(fraction),
    onEvents: (events) => deliver(run, events, opened),
    ask: askShortened,
    pause: async (event) => ((await ask({ kind: 'pause', event })) === true ? 'resume' : 'stop'),
    allowWrite: async (path) => (await ask({ kind: 'write', path })) === true,
    halt: async (halt) => stepName.catch('continue').parse(await ask({ kind: 'halt', ...halt })),
  };
}

async function deliver(run: Run, events: RunEvent[], opened: Set<string>): Promise<void> {
  const lines: OutputLine[] = [];
  const markers: Marker[] = [];
  let destination: EventRef | undefined;
  for (const item of events) {
    switch (item.kind) {
      case 'report':
        lines.push({ text: item.text, event: item.event });
        break;
      case 'mark':
        markers.push({ ...item.event, text: item.text });
        break;
      case 'goTo':
        destination = item.event;
        break;
      case 'fileOpened':
        lines.push({ text: `Writing ${item.path}`, severity: 'info', writtenFile: item.path });
        break;
      case 'openTrace':
      case 'showDocument':
        if (opened.has(item.path)) break;
        if (opened.add(item.path).size > MOST_OPENED_FILES) lines.push(refusalToOpen(item.path));
        // As a trace whatever its name, since opening a script could start the external editor.
        else if (item.kind === 'openTrace') emit('shell.open', [{ path: item.path, kind: 'trace' }]);
        else void showDocument(item.path);
        break;
      case 'notify':
        // Notifications are for automation clients, and the window has none.
        break;
    }
  }
  run.digest?.add(events);
  await run.log.append(lines);
  publishRuns();
  if (markers.length > 0) await addScriptMarkers(run.traceId, run.scriptPath, markers);
  if (destination) emit('runs.goTo', { traceId: run.traceId, event: destination });
}

function refusalToOpen(path: string): OutputLine {
  const text = `${path} was not opened: a run may open ${MOST_OPENED_FILES} files.`;
  return { text, severity: 'warning', writtenFile: path };
}

/** Only for files that are known to be documents, since the system would start a program just as readily. */
export async function showDocument(path: string): Promise<void> {
  const problem = await shell.openPath(path);
  if (problem) emit('shell.problem', `${path} could not be shown: ${problem}`);
}
