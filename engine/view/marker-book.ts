import { type Marker, Markers } from '../trace/markers.ts';
import type { Trace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';
import { MarkerList } from './marker-list.ts';
import { MarkersFile } from './markers-file.ts';
import type { MarkerStatus, Row } from './view-types.ts';

/** A running script's markers are saved this often; the user's at once. */
const SAVE_DELAY_MS = 1000;

/** An open trace's markers, kept in order and on disk. */
export class MarkerBook {
  private readonly file: MarkersFile;
  private readonly markers: Markers;
  private listed: { list: MarkerList; stamp: string } | undefined;
  private saveTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly trace: Trace,
    spareFolder: string,
    private readonly onChange: () => void,
  ) {
    this.file = new MarkersFile(trace.facts.path, spareFolder);
    this.markers = new Markers(this.file.load());
  }

  get list(): MarkerList {
    const { trace, markers } = this;
    const stamp = `${markers.revision} ${trace.packets.count} ${trace.transfers.count}`;
    if (this.listed?.stamp !== stamp) this.listed = { list: new MarkerList(trace, markers), stamp };
    return this.listed.list;
  }

  get status(): MarkerStatus {
    const groups = this.markers.counts();
    const count = this.list.entries.length;
    return { revision: this.markers.revision, count, groups };
  }

  /** What the user should know about where the markers are saved. */
  get warnings(): string[] {
    return this.file.notice ? [this.file.notice] : [];
  }

  on(event: EventRef): Row['markers'] {
    return this.markers.on(event);
  }

  /** Here and below, no `script` means the user. */
  add(script: string | undefined, added: Marker[]): void {
    this.edit(script, () => added.forEach((marker) => this.markers.set(script, marker)));
  }

  remove(script: string | undefined, event: EventRef): void {
    this.edit(script, () => this.markers.remove(script, event));
  }

  clear(script: string | undefined): void {
    this.edit(script, () => this.markers.clear(script));
  }

  flush(): void {
    if (this.saveTimer) this.save();
  }

  private edit(script: string | undefined, change: () => void): void {
    const { revision } = this.markers;
    change();
    if (this.markers.revision === revision) return;
    if (script === undefined) return this.save();
    this.saveTimer ??= setTimeout(() => this.save(), SAVE_DELAY_MS);
    this.onChange();
  }

  private save(): void {
    clearTimeout(this.saveTimer);
    this.saveTimer = undefined;
    this.file.save(this.markers.groups());
    this.onChange();
  }
}
