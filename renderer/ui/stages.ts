import { startTransition, useEffect, useState } from 'react';

/**
 * Counts from 0 to `last` once `isDue` holds, a render at a time, so that a large view is built in several short
 * tasks. If it holds from the start, so does `last`.
 */
export function useStage(last: number, isDue: boolean): number {
  const [stage, setStage] = useState(isDue ? last : 0);
  useEffect(() => {
    if (!isDue || stage === last) return;
    const frame = requestAnimationFrame(() => startTransition(() => setStage(stage + 1)));
    return () => cancelAnimationFrame(frame);
  }, [last, isDue, stage]);
  return stage;
}
