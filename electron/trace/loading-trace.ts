import { SignalChoiceError } from '../../engine/capture/usb3/signal-roles.ts';
import { messageOf } from '../../engine/common/errors.ts';
import type { ExportResult } from '../../engine/export/export-types.ts';
import { exportView } from '../../engine/export/export-view.ts';
import { openTrace } from '../../engine/load/open-trace.ts';
import type { Trace } from '../../engine/trace/trace.ts';
import { TraceView } from '../../engine/view/trace-view.ts';
import type { RowWindow } from '../../engine/view/view-types.ts';
import type { LoadProgress } from './contract.ts';
import type { CallArguments } from './protocol.ts';

const REPORT_INTERVAL_MS = 200;
/** Enough for a tall window. */
const FIRST_ROWS = 100;
/** A window that is out of sight draws nothing, and so never says that it has. */
const LONGEST_PAUSE_MS = 250;

/** In the worker: one trace from the start of its load to its closing, with reports of how it stands. */
export class LoadingTrace {
  readonly loaded: Promise<Trace>;
  /** Settles when there is a view to ask, or the load has failed. */
  readonly started: Promise<unknown>;
  resume: () => void = () => {};
  private onStart: () => void = () => {};
  private readonly abort = new AbortController();
  private progress: LoadProgress = { status: 'loading' };
  private current: TraceView | undefined;
  private reportTimer: NodeJS.Timeout | undefined;
  private exporting: { abort: AbortController; done: Promise<unknown> } | undefined;
  /** A report without rows would only keep the window busy, so the first one is not due at once. */
  private nextReportAt = performance.now() + REPORT_INTERVAL_MS;
  private hasReportedRows = false;

  constructor(
    private readonly opening: CallArguments<'open'>,
    private readonly onProgress: (progress: LoadProgress) => void,
  ) {
    this.loaded = this.load();
    const ended = this.loaded.catch((error: unknown) => {
      this.current = undefined;
      const signalRoles = error instanceof SignalChoiceError ? error.roles : undefined;
      this.progress = { status: 'failed', error: messageOf(error), signalRoles };
      this.report();
    });
    this.started = Promise.race([ended, new Promise<void>((resolve) => (this.onStart = resolve))]);
  }

  get view(): TraceView {
    if (!this.current) throw new Error(this.progress.error ?? 'The trace is still being opened.');
    return this.current;
  }

  async export({ path, ...options }: CallArguments<'export'>): Promise<ExportResult | undefined> {
    const abort = new AbortController();
    const onProgress = (fraction: number | undefined): void => {
      this.progress.exportFraction = fraction;
      this.reportSoon();
    };
    onProgress(0);
    const done = exportView(this.view, path, { ...options, signal: abort.signal, onProgress });
    this.exporting = { abort, done };
    try {
      return await done;
    } catch (error) {
      if (!abort.signal.aborted) throw error;
    } finally {
      onProgress(undefined);
    }
  }

  /** Settles when the unfinished file is gone. */
  async cancelExport(): Promise<void> {
    this.exporting?.abort.abort();
    await this.exporting?.done.catch(() => {});
  }

  async close(): Promise<void> {
    this.abort.abort();
    this.current?.markers.flush();
    await this.cancelExport();
    const trace = await this.loaded.catch(() => undefined);
    trace?.close();
  }

  private async load(): Promise<Trace> {
    const trace = await openTrace(this.opening.path, {
      signal: this.abort.signal,
      signals: this.opening.signals,
      asksForSignals: this.opening.asksForSignals,
      onProgress: ({ trace: growing, bytesRead, totalBytes }) => {
        this.progress.fraction = totalBytes ? bytesRead / totalBytes : undefined;
        void this.viewOf(growing).update();
        if (!this.hasReportedRows && this.view.rows.layout.rowCount > 0) return this.pauseOnFirstRows();
      },
    });
    this.viewOf(trace).loadDecoders(this.opening.decoderFolders);
    void this.view.finishLoading();
    this.progress = { status: 'ready' };
    this.report();
    return trace;
  }

  /** A new decoder keeps V8's compilers busy too, which on two cores would slow the drawing several times. */
  private pauseOnFirstRows(): Promise<void> {
    this.hasReportedRows = true;
    this.report(this.view.window(0, FIRST_ROWS));
    return new Promise((resolve) => {
      this.resume = resolve;
      setTimeout(resolve, LONGEST_PAUSE_MS);
    });
  }

  private viewOf(trace: Trace): TraceView {
    this.onStart();
    return (this.current ??= new TraceView(trace, {
      filter: this.opening.filter,
      spareMarkerFolder: this.opening.spareMarkerFolder,
      onChange: () => this.reportSoon(),
    }));
  }

  private reportSoon(): void {
    this.reportTimer ??= setTimeout(() => this.report(), Math.max(0, this.nextReportAt - performance.now()));
  }

  private report(firstRows?: RowWindow): void {
    clearTimeout(this.reportTimer);
    this.reportTimer = undefined;
    this.nextReportAt = performance.now() + REPORT_INTERVAL_MS;
    if (this.abort.signal.aborted) return;
    this.onProgress({ ...this.progress, view: this.current?.status, firstRows });
  }
}
