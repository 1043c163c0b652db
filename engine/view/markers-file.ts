import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { causeOf, codeOf } from '../common/errors.ts';
import { writeWholeText } from '../common/whole-file.ts';
import type { MarkerGroup } from '../trace/markers.ts';
import { Level } from '../trace/vocabulary.ts';

const FORMAT = 'busproof-markers';
const VERSION = 1;
const HASHED_BYTES = 64 * 1024;

const Header = z.object({ format: z.literal(FORMAT), version: z.int().min(1) });
const Content = z.object({
  trace: z.string(),
  groups: z.array(
    z.object({
      script: z.string().optional(),
      omitted: z.int().min(0).default(0),
      markers: z.array(z.object({ level: z.enum(Level), index: z.int().min(0), text: z.string() })),
    }),
  ),
});

type Inspection =
  | { state: 'absent' }
  | { state: 'ours'; groups: MarkerGroup[]; modifiedMs: number }
  | { state: 'foreign'; reason: string };

/**
 * Keeps a trace's markers in the first usable of three places: the file beside the trace, a second one there that is
 * named after the trace's content, and one in `spareFolder`. A file that is not this trace's is never written to.
 */
export class MarkersFile {
  /** What the user should know about where the markers are. */
  notice: string | undefined;
  private readonly fingerprint: string;
  private readonly places: string[];
  private lastSave: { path: string; modifiedMs: number } | undefined;

  constructor(tracePath: string, spareFolder: string) {
    this.fingerprint = fingerprintOf(tracePath);
    const suffix = `.${this.fingerprint.slice(0, 8)}.markers.json`;
    this.places = [`${tracePath}.markers.json`, tracePath + suffix, join(spareFolder, basename(tracePath) + suffix)];
  }

  load(): MarkerGroup[] {
    const found = this.places.map((path) => this.inspect(path));
    const newest = found.filter((one) => one.state === 'ours').sort((a, b) => b.modifiedMs - a.modifiedMs)[0];
    if (newest) return newest.groups;
    if (found[0].state === 'foreign') {
      this.notice = `${basename(this.places[0])} ${found[0].reason}, so its markers are not shown. It is left as it is; new markers go to a file of their own.`;
    }
    return [];
  }

  save(groups: MarkerGroup[]): void {
    const text = `${JSON.stringify({ format: FORMAT, version: VERSION, trace: this.fingerprint, groups })}\n`;
    let obstacle = '';
    for (const path of this.places) {
      const found = this.isAsSaved(path) ? undefined : this.inspect(path);
      if (found?.state === 'foreign') {
        obstacle ||= `${basename(path)} ${found.reason}`;
        continue;
      }
      try {
        writeWholeText(path, text);
        this.lastSave = { path, modifiedMs: fs.statSync(path).mtimeMs };
        this.notice = obstacle ? `Markers are saved in ${path}, because ${obstacle}.` : undefined;
        return;
      } catch (error) {
        obstacle ||= `${dirname(path)} cannot be written to (${causeOf(error)})`;
      }
    }
    this.notice = `Markers could not be saved, because ${obstacle}. They last until the trace is closed.`;
  }

  private isAsSaved(path: string): boolean {
    if (this.lastSave?.path !== path) return false;
    return fs.existsSync(path) && fs.statSync(path).mtimeMs === this.lastSave.modifiedMs;
  }

  private inspect(path: string): Inspection {
    if (!fs.existsSync(path)) return { state: 'absent' };
    try {
      const json: unknown = JSON.parse(fs.readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
      if (Header.parse(json).version > VERSION) return { state: 'foreign', reason: 'is from a newer Busproof' };
      const { trace, groups } = Content.parse(json);
      if (trace !== this.fingerprint) return { state: 'foreign', reason: 'belongs to another recording of this name' };
      return { state: 'ours', groups, modifiedMs: fs.statSync(path).mtimeMs };
    } catch (error) {
      const code = codeOf(error);
      return { state: 'foreign', reason: code ? `cannot be read (${code})` : 'is damaged' };
    }
  }
}

/** Of the file's size and its two ends: a copy keeps it, and a new recording does not. */
function fingerprintOf(path: string): string {
  const descriptor = fs.openSync(path, 'r');
  try {
    const { size } = fs.fstatSync(descriptor);
    const hash = createHash('sha256').update(String(size));
    const bytes = new Uint8Array(Math.min(size, HASHED_BYTES));
    for (const start of [0, size - bytes.length]) {
      fs.readSync(descriptor, bytes, 0, bytes.length, start);
      hash.update(bytes);
    }
    return hash.digest('hex');
  } finally {
    fs.closeSync(descriptor);
  }
}
