import { printable } from '../../engine/report/printable.ts';
import type { Run } from '../runs/run.ts';
import type { OutputLine } from './contract.ts';

/** A run as a text file. Its head gives the verdict, with all that must stand beside it. */
export async function* logText(run: Run): AsyncGenerator<string> {
  const { result, startedAt } = run.summary();
  const head = [
    `Script:  ${run.scriptPath}`,
    `Trace:   ${run.tracePath}`,
    `Started: ${new Date(startedAt).toISOString()}`,
    `Verdict: ${result?.verdict ?? 'none yet; the script is still running'}`,
    ...(result?.cautions ?? []).map((caution) => `Note:    ${caution}`),
  ];
  yield `${printable(head.join('\n'))}\n\n`;
  for await (const lines of run.log.stream()) yield `${printable(joinLines(lines))}\n`;
}

export function joinLines(lines: OutputLine[]): string {
  return lines.map(({ text }) => text).join('\n');
}
