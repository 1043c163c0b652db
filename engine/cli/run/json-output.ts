import { remarksOn } from '../../report/wording.ts';
import type { RunEvent } from '../../runner/runner-types.ts';
import type { Trace } from '../../trace/trace.ts';
import type { Verdict } from '../../vse/run-types.ts';
import { scriptName } from '../../vse/script-library.ts';
import { toJsonValue } from '../json-values.ts';
import { stdout } from '../terminal/streams.ts';
import type { TraceWork } from './plan.ts';
import type { FinishedRun, Problem, RunOutput } from './run-output.ts';
import type { Transcript } from './transcript.ts';

const OPENING = '{"runs":[';

/** The `--json` document, written piece by piece with one run on each line. */
export class JsonOutput implements RunOutput {
  private hasRuns = false;

  take(events: RunEvent[], { output, markers, notifications }: Transcript): void {
    output.add(events.filter((one) => one.kind === 'report').map(({ text }) => text));
    const marks = events.filter((one) => one.kind === 'mark');
    markers.add(marks.map(({ event, text }) => ({ level: event.level, index: event.index, text })));
    const notices = events.filter((one) => one.kind === 'notify');
    notifications.add(notices.map(({ id, params }) => ({ id, params: toJsonValue(params) })));
  }

  async addTrace(trace: Trace, runs: FinishedRun[]): Promise<void> {
    for (const run of runs) {
      const { scriptPath, outcome, transcript } = run;
      const { verdict, eventsDelivered, description, seconds } = outcome;
      const members = JSON.stringify({
        ...namesOf(trace.facts.path, scriptPath),
        verdict,
        eventsDelivered,
        description,
        seconds: Number(seconds.toFixed(3)),
        diagnostics: remarksOn(outcome),
        files: [...transcript.files],
        goTo: transcript.goTo,
      });
      await this.startRun(members.slice(0, -1));
      await writeList('output', transcript.output.jsonBatches());
      await writeList('markers', finalMarkers(run));
      await writeList('notifications', transcript.notifications.jsonBatches());
      await stdout.write('}');
    }
  }

  /** Each script gets an ERROR, so that a reader who looks only at verdicts cannot take this for a pass. */
  async addUnreadTrace({ path, scripts }: TraceWork, message: string): Promise<void> {
    const result = { verdict: 'ERROR', eventsDelivered: 0, description: '', seconds: 0 };
    const lists = {
      diagnostics: [{ severity: 'error', message }],
      files: [],
      output: [],
      markers: [],
      notifications: [],
    };
    for (const script of scripts)
      await this.startRun(JSON.stringify({ ...namesOf(path, script), ...result, ...lists }));
  }

  finish(_verdicts: Verdict[], problems: Problem[]): Promise<void> {
    return stdout.write(`${this.hasRuns ? '' : OPENING}\n],"errors":${JSON.stringify(problems)}}\n`);
  }

  private startRun(text: string): Promise<void> {
    const before = this.hasRuns ? ',' : OPENING;
    this.hasRuns = true;
    return stdout.write(`${before}\n${text}`);
  }
}

function namesOf(trace: string, scriptPath: string): Record<string, string> {
  return { trace, script: scriptName(scriptPath), scriptPath };
}

async function writeList(name: string, jsonBatches: Iterable<string>): Promise<void> {
  stdout.post(`,"${name}":[`);
  let separator = '';
  for (const json of jsonBatches) {
    await stdout.write(separator + json.slice(1, -1));
    separator = ',';
  }
  stdout.post(']');
}

/** Marking an event again replaces its text. */
function* finalMarkers({ digest, transcript }: FinishedRun): Generator<string> {
  if (!digest.markers.hasRepeats) return yield* transcript.markers.jsonBatches();
  const isLast = digest.markers.lastMarkTest();
  for (const batch of transcript.markers.batches()) {
    const kept = batch.filter(isLast);
    if (kept.length > 0) yield JSON.stringify(kept);
  }
}
