import { useEffect, useRef, useState } from 'react';
import type { OutputLine } from '../../electron/output/contract.ts';
import type { RunSummary } from '../../electron/runs/contract.ts';
import { invoke } from '../ipc.ts';

/** Lines fetched beyond each edge of the view, so that ordinary scrolling need not wait. */
const MARGIN = 100;

/** Keeps the lines from `first` up to `end` at hand, with one request under way at a time. */
export function useLines(run: RunSummary, first: number, end: number): (line: number) => OutputLine | undefined {
  const [page, setPage] = useState({ start: 0, lines: [] as OutputLine[] });
  const isFetching = useRef(false);
  const isCovered = first >= page.start && end <= page.start + page.lines.length;

  useEffect(() => {
    if (isCovered || isFetching.current) return;
    isFetching.current = true;
    const start = Math.max(0, first - MARGIN);
    void invoke('output.lines', { runId: run.id, first: start, count: end + MARGIN - start }).then((lines) => {
      isFetching.current = false;
      // A run that has just been closed has no lines, and asking again would not help.
      if (lines.length > 0) setPage({ start, lines });
    });
  }, [run.id, first, end, isCovered, page]);

  // The newest lines come with each change of the run, so that a stream does not flicker.
  return (line) => page.lines[line - page.start] ?? run.lastLines?.[line - run.lineCount + run.lastLines.length];
}
