import { memo, type ReactNode } from 'react';
import { counted } from '../../engine/common/number-text.ts';
import type { TimelineLane, TimeRange } from '../../engine/view/view-types.ts';
import { fractionAt, spanOf } from './time-range.ts';

/** The unit of heights in a plot. */
const HEIGHT = 10;

interface Scale {
  /** The range that the counts cover. */
  counted: TimeRange;
  /** The range on screen. During a zoom it is ahead of the counts, which are stretched to it meanwhile. */
  shown: TimeRange;
}

const sum = (counts: Uint32Array): number => counts.reduce((total, count) => total + count, 0);

export const LanePlot = memo(function LanePlot({ lane, ...scale }: Scale & { lane: TimelineLane }): ReactNode {
  const { name, description, tone, data, polls, errors } = lane;
  const peak = data.reduce((most, count) => Math.max(most, count), 1);
  const totals = `${counted(sum(data), 'event')}, ${counted(sum(polls), 'poll')}, ${counted(sum(errors), 'error')}`;
  return (
    <Plot {...scale} label={`${name}, ${description}: ${totals}`} buckets={data.length} className={`tone-${tone}`}>
      <path className="polls" d={barsPath(polls, () => 2)} />
      <path className="data" d={barsPath(data, (count) => Math.round(4 + 5 * Math.sqrt(count / peak)))} />
      <path className="errors" d={barsPath(errors, () => HEIGHT)} />
    </Plot>
  );
});

export function MarkerPlot({ markers, ...scale }: Scale & { markers: Uint32Array }): ReactNode {
  return (
    <Plot {...scale} label={counted(sum(markers), 'marker')} buckets={markers.length} className="marker-plot">
      <path d={barsPath(markers, () => HEIGHT)} />
    </Plot>
  );
}

interface PlotProps extends Scale {
  label: string;
  buckets: number;
  className: string;
  children: ReactNode;
}

function Plot({ counted: range, shown, label, buckets, className, children }: PlotProps): ReactNode {
  const viewBox = [fractionAt(range, shown.startNs) * buckets, 0, (spanOf(shown) / spanOf(range)) * buckets, HEIGHT];
  return (
    <svg
      className={`plot ${className}`}
      role="img"
      aria-label={label}
      viewBox={viewBox.join(' ')}
      preserveAspectRatio="none"
    >
      {children}
    </svg>
  );
}

/** One rectangle for each run of equally high bars. */
function barsPath(counts: Uint32Array, heightOf: (count: number) => number): string {
  const heights = Array.from(counts, (count) => (count === 0 ? 0 : heightOf(count)));
  let path = '';
  for (let start = 0, end = 1; start < heights.length; start = end++) {
    while (heights[end] === heights[start]) end++;
    if (heights[start] > 0) path += `M${start} ${HEIGHT}v-${heights[start]}H${end}V${HEIGHT}z`;
  }
  return path;
}
