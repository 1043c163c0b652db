/** A run's findings, each among the events around it. */
import { counted } from '../common/number-text.ts';
import { parentOf } from '../trace/hierarchy.ts';
import { timeOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';
import { describeEvent } from '../view/describe-event.ts';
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
<td>${eventName(neighbour)}</td><td class="number">${timeText(trace, neighbour)}</td><td>${describeEvent(trace, neighbour)}</td></tr>`);
  }
  const whole = outermost(trace, event);
  return markup`<details class="finding"${isUnfolded && markup` open`}><summary><b>${eventName(event)}</b> ${text}</summary>
<table>${whole !== event && markup`<caption>Part of ${eventName(whole)}: ${describeEvent(trace, whole)}</caption>`}${rows}</table></details>`;
}

function outermost(trace: Trace, event: EventRef): EventRef {
  const parent = parentOf(trace, event);
  return parent ? outermost(trace, parent) : event;
}

function timeText(trace: Trace, { level, index }: EventRef): string {
  const { seconds, nanoseconds } = timeOf(trace, level, index);
  if (seconds < 0) return `${(seconds + nanoseconds / 1e9).toFixed(9)} s`;
  return `${seconds}.${String(nanoseconds).padStart(9, '0')} s`;
}
