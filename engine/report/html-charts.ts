/** Strips on one time axis: the traffic of each endpoint, and the findings of each script. */
import { counted, durationText, sizeText } from '../common/number-text.ts';
import { ROW_MASK } from '../trace/table.ts';
import { payloadLengthOf } from '../trace/payloads.ts';
import { timeNsOf, traceEndTime } from '../trace/times.ts';
import { nanosecondsOf } from '../trace/trace-time.ts';
import type { Trace } from '../trace/trace.ts';
import { Level, TransactionFlag, TransferFlag } from '../trace/vocabulary.ts';
import { endpointName, typeName } from '../view/words.ts';
import { scriptName } from '../vse/script-library.ts';
import { type Markup, markup } from './markup.ts';
import type { ReportedRun } from './report.ts';
import { type Tone, VERDICTS } from './wording.ts';

const BINS = 200;
const BAR_HEIGHT = 100;
/** So that a single byte beside a burst still shows. */
const LEAST_BAR_HEIGHT = 10;
const SHOWN_ENDPOINTS = 12;
const MOST_TICKS = 7;

type BinOf = (level: Level, index: number) => number;

export function timeCharts(trace: Trace, runs: ReportedRun[]): Markup {
  const end = traceEndTime(trace);
  const spanNs = Math.max(1, nanosecondsOf(end));
  const binOf: BinOf = (level, index) =>
    Math.max(0, Math.min(BINS - 1, Math.floor((timeNsOf(trace, level, index) / spanNs) * BINS)));
  const findings = runs.filter((run) => run.digest.markers.size > 0).map((run) => findingsStrip(run, binOf));
  const endpoints = trafficByEndpoint(trace, binOf);
  if (findings.length + endpoints.length === 0) return markup``;

  const traffic = endpoints
    .slice(0, SHOWN_ENDPOINTS)
    .map(({ name, bins, total }) => strip(name, bins, sizeText(total), 'traffic'));
  const hidden = endpoints.length - traffic.length;
  return markup`<figure>
${findings.length > 0 && markup`<h3>Findings over time</h3>${findings}`}
${traffic.length > 0 && markup`<h3>Payload per endpoint</h3>${traffic}`}
<div class="strip"><span></span><div class="axis">${axisTicks(spanNs)}</div></div>
<figcaption>A bar covers ${durationText(Math.ceil(spanNs / BINS))}. Each row has its own scale.
${hidden > 0 && `Left out: ${counted(hidden, 'quieter endpoint')}.`}
${trace.facts.hasUnrealTimes && 'This file has no real timestamps, so the axis shows only the order of events.'}</figcaption>
</figure>`;
}

/** At round times: a step is 1, 2 or 5 times a power of ten. */
function axisTicks(spanNs: number): Markup[] {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(spanNs / MOST_TICKS)));
  const step = decade * ([1, 2, 5].find((factor) => spanNs / (decade * factor) <= MOST_TICKS) ?? 10);
  return Array.from({ length: Math.ceil(spanNs / step) }, (_, tick) => {
    const percent = ((100 * tick * step) / spanNs).toFixed(2);
    return markup`<span style="left: ${percent}%">${tick === 0 ? 0 : durationText(tick * step)}</span>`;
  });
}

function findingsStrip({ scriptPath, outcome, digest }: ReportedRun, binOf: BinOf): Markup {
  const bins = new Float64Array(BINS);
  digest.markers.forEach((level, index) => bins[binOf(level, index)]++);
  return strip(scriptName(scriptPath), bins, counted(digest.markers.size, 'marker'), VERDICTS[outcome.verdict].tone);
}

interface Traffic {
  name: string;
  bins: Float64Array;
  total: number;
}

/** The busiest first. Wire data counts when its transaction took place, which spreads out a long transfer. */
function trafficByEndpoint(trace: Trace, binOf: BinOf): Traffic[] {
  const byName = new Map<string, Traffic>();
  const hasSeveralBuses = new Set(trace.pipes.map((pipe) => pipe.bus)).size > 1;
  const byPipe: Traffic[] = [];
  const add = (pipeIndex: number, level: Level, index: number): void => {
    if (byPipe[pipeIndex] === undefined) {
      const pipe = trace.pipes[pipeIndex];
      const place = hasSeveralBuses ? `Bus ${pipe.bus}, device` : 'Device';
      const name = `${place} ${pipe.address}, EP ${endpointName(pipe)} (${typeName(pipe.type).toLowerCase()})`;
      byName.set(name, (byPipe[pipeIndex] = byName.get(name) ?? { name, bins: new Float64Array(BINS), total: 0 }));
    }
    const bytes = payloadLengthOf(trace, level, index);
    byPipe[pipeIndex].bins[binOf(level, index)] += bytes;
    byPipe[pipeIndex].total += bytes;
  };
  for (let index = 0; index < trace.transactions.count; index++) {
    const { flags, pipe } = trace.transactions.chunkOf(index);
    if (flags[index & ROW_MASK] & TransactionFlag.DataAccepted) add(pipe[index & ROW_MASK], Level.Transaction, index);
  }
  for (let index = 0; index < trace.transfers.count; index++) {
    const { flags, pipe } = trace.transfers.chunkOf(index);
    if (flags[index & ROW_MASK] & TransferFlag.HostSide) add(pipe[index & ROW_MASK], Level.Transfer, index);
  }
  return [...byName.values()].filter((one) => one.total > 0).sort((left, right) => right.total - left.total);
}

function strip(name: string, bins: Float64Array, total: string, tone: Tone | 'traffic'): Markup {
  const peak = Math.max(...bins);
  const bars = Array.from(bins, (value, bin) => {
    const height = Math.max(LEAST_BAR_HEIGHT, Math.round((value / peak) * BAR_HEIGHT));
    return value === 0 ? '' : `M${bin} ${BAR_HEIGHT}v-${height}h.9v${height}z`;
  });
  return markup`<div class="strip"><span>${name}</span>
<svg class="${tone}" viewBox="0 0 ${BINS} ${BAR_HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${name} over time"><path d="${bars.join('')}"/></svg>
<span class="number">${total}</span></div>`;
}
