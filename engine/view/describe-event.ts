import type { Trace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';
import { builtInDecoder, rowTextOf } from './row-text.ts';

/** One line, such as `Control 4.0: Get device descriptor (STALL)`. It may hold text from the device. */
export function describeEvent(trace: Trace, event: EventRef): string {
  const { kind, target, summary, preview, outcome, problems } = rowTextOf(trace, event, builtInDecoder(trace));
  const remarks = [...(outcome ? [outcome.text] : []), ...problems].join(', ');
  const body = summary || preview;
  return `${kind.text}${target && ` ${target}`}${body && `: ${body}`}${remarks && ` (${remarks})`}`;
}
