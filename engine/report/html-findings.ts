/** A run's findings, each among the events around it. */
import { counted } from '../common/number-text.ts';
import { timeOf } from '../trace/times.ts';
import { secondsText } from '../trace/trace-time.ts';
import type { Trace } from '../trace/trace.ts';
import { describeEvent } from '../view/describe-event.ts';
import { lineageOf } from '../view/event-order.ts';
import { type Markup, markup } from './markup.ts';
import type { Finding, RunDigest } from './run-digest.ts';
import { eventName } from './wording.ts';

const EVENTS_BEFORE = 3;
const EVENTS_AFTER = 2;
const SHOWN_FINDINGS = 25;
const UNFOLDED_FINDINGS = 2;

export function findingsInContext(trace: Trace, digest: RunDigest): Markup {
  const shown = digest.findings().slice(0, SHOWN_FINDINGS);
  const rest = digest.markers.size - shown.length;
  return markup`${shown.map((finding, position) => findingInContext(trace, finding, position < UNFOLDED_FINDINGS))}
${rest > 0 && markup`<p class="quiet">And ${counted(rest, 'more marker')}; the chart above counts them all.</p>`}`;
}

function findingInContext(trace: Trace, { event, text }: Finding, isUnfolded: boolean): Markup {
  const rows: Markup[] = [];
  const last = Math.min(trace.count(event.level) - 1, event.index + EVENTS_AFTER);
  for (let index = Math.max(0, event.index - EVENTS_BEFORE); index <= last; index++) {
    const neighbour = { level: event.level, index };
    rows.push(markup`<tr${index === event.index && markup` class="marked" aria-current="true"`}>
<td>${eventName(neighbour)}</td><td class="number">${secondsText(timeOf(trace, event.level, index))} s</td><td>${describeEvent(trace, neighbour)}</td></tr>`);
  }
  const [whole] = lineageOf(trace, event);
  return markup`<details class="finding"${isUnfolded && markup` open`}><summary><b>${eventName(event)}</b> ${text}</summary>
<table>${whole !== event && markup`<caption>Part of ${eventName(whole)}: ${describeEvent(trace, whole)}</caption>`}${rows}</table></details>`;
}
