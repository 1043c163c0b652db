import type { EventRef } from './vocabulary.ts';

export const MAX_MARKERS_PER_SCRIPT = 100_000;
const MAX_MARKER_TEXT = 1000;

export interface Marker extends EventRef {
  text: string;
}

/** The markers of one script, or without `script` the user's own. */
export interface MarkerGroup {
  script?: string;
  markers: Marker[];
  /** How many more the script set than are kept. */
  omitted: number;
}

interface Group {
  byEvent: Map<number, Marker>;
  omitted: number;
}

/** One number for an event, as a key of maps and sets. */
export function eventKey({ level, index }: EventRef): number {
  return index * 4 + level;
}

/** A trace's markers. Each script, and the user, has at most one on an event. */
export class Markers {
  /** Rises with every change. */
  revision = 0;
  private readonly byScript = new Map<string | undefined, Group>();

  constructor(groups: MarkerGroup[] = []) {
    for (const { script, markers, omitted } of groups) {
      this.byScript.set(script, { byEvent: new Map(markers.map((marker) => [eventKey(marker), marker])), omitted });
    }
  }

  set(script: string | undefined, { level, index, text }: Marker): void {
    let group = this.byScript.get(script);
    if (!group) this.byScript.set(script, (group = { byEvent: new Map(), omitted: 0 }));
    const key = eventKey({ level, index });
    this.revision++;
    if (script !== undefined && group.byEvent.size >= MAX_MARKERS_PER_SCRIPT && !group.byEvent.has(key)) {
      group.omitted++;
      return;
    }
    const kept = text.length > MAX_MARKER_TEXT ? `${text.slice(0, MAX_MARKER_TEXT)}…` : text;
    group.byEvent.set(key, { level, index, text: kept });
  }

  remove(script: string | undefined, event: EventRef): void {
    if (this.byScript.get(script)?.byEvent.delete(eventKey(event))) this.revision++;
  }

  clear(script: string | undefined): void {
    if (this.byScript.delete(script)) this.revision++;
  }

  on(event: EventRef): { script?: string; text: string }[] {
    return [...this.byScript].flatMap(([script, { byEvent }]) => {
      const marker = byEvent.get(eventKey(event));
      return marker ? [{ script, text: marker.text }] : [];
    });
  }

  counts(): { script?: string; kept: number; omitted: number }[] {
    return [...this.byScript]
      .map(([script, { byEvent, omitted }]) => ({ script, kept: byEvent.size, omitted }))
      .filter(({ kept }) => kept > 0);
  }

  groups(): MarkerGroup[] {
    return [...this.byScript]
      .map(([script, { byEvent, omitted }]) => ({ script, omitted, markers: [...byEvent.values()] }))
      .filter(({ markers }) => markers.length > 0);
  }
}
