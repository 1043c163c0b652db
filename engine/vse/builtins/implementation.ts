/** What a family of built-ins is given, and what it supplies. */
import type { Builtin, MemberReader } from '../../csl/embedding.ts';
import type { Trace } from '../../trace/trace.ts';
import type { EventRef } from '../../trace/vocabulary.ts';
import type { Family } from '../catalogue/family.ts';
import type { EventCursor } from '../events/event-cursor.ts';
import type { Filters } from '../events/filters.ts';
import type { OutputFiles } from '../files/output-files.ts';
import type { Host } from '../host.ts';
import type { LoadOptions } from '../run-types.ts';

/** Enough to look at an event. Families that need no more also work in the filter of the trace view. */
export interface EventContext {
  readonly trace: Trace;
  readonly event: EventCursor;
  readonly settings: LoadOptions;
  /** Warns at the calling line of the script, once for each code and place. */
  warn(code: string, message: string): void;
  /** For long work to call now and then. It throws if the run is to stop. */
  poll(): void;
}

export interface RunContext extends EventContext {
  readonly host: Host;
  readonly scriptPath: string;
  readonly filters: Filters;
  readonly files: OutputFiles;
  isDisplayOnly: boolean;
  /** The event being processed. In OnFinishScript there is none, although `event` still shows the last one. */
  currentEvent(): EventRef | undefined;
  /** A remark among the diagnostics, which `strict` does not make an error. */
  note(message: string): void;
}

type Supplied<Declared, Key extends string, Item> =
  Declared extends Record<Key, infer Entries> ? Record<Key, Record<keyof Entries, Item>> : unknown;

export interface Implementation<Context> {
  readonly family: Family;
  /** Called at most once a run, when one of the family's names is first needed. */
  readonly create: (context: Context) => {
    functions?: Record<string, Builtin>;
    members?: Record<string, MemberReader>;
  };
}

/** The types make `create` supply every function and member that the family declares. */
export function implement<Declared extends Family, Context extends EventContext = EventContext>(
  family: Declared,
  create: (context: Context) => Supplied<Declared, 'functions', Builtin> & Supplied<Declared, 'members', MemberReader>,
): Implementation<Context> {
  return { family, create: create as Implementation<Context>['create'] };
}
