import { SignalChoiceError } from '../../engine/capture/usb3/signal-roles.ts';
import { messageOf } from '../../engine/common/errors.ts';
import type { ExportResult } from '../../engine/export/export-types.ts';
import { exportView } from '../../engine/export/export-view.ts';
import { openTrace } from '../../engine/load/open-trace.ts';
import type { Trace } from '../../engine/trace/trace.ts';
import { TraceView } from '../../engine/view/trace-view.ts';
import type { LoadProgress } from './contract.ts';
import type { CallArguments } from './protocol.ts';

const REPORT_INTERVAL_MS = 200;

/** In the worker: one trace from the start of its load to its closing, with reports of how it stands. */
export class LoadingTrace {
  readonly loaded: Promise<Trace>;
  /** Settles when there is a view to ask, or the load has failed. */
  readonly started: Promise<unknown>;
  private onStart: () => void = () => {};
  private readonly abort = new AbortController();
  private progress: LoadProgress = { status: 'loading' };
  private current: TraceView | undefined;
  private reportTimer: NodeJS.Timeout | undefined;
  private exporting: { abort: AbortController; done: Promise<unknown> } | undefined;
  private nextReportAt = 0;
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
        if (!this.hasReportedRows) this.report();
      },
    });
    this.viewOf(trace).loadDecoders(this.opening.decoderFolders);
    void this.view.finishLoading();
    this.progress = { status: 'ready' };
    this.report();
    return trace;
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

  private report(): void {
    clearTimeout(this.reportTimer);
    this.reportTimer = undefined;
    this.nextReportAt = performance.now() + REPORT_INTERVAL_MS;
    if (this.abort.signal.aborted) return;
    const view = this.current?.status;
    this.hasReportedRows ||= view !== undefined && view.layout.rowCount > 0;
    this.onProgress({ ...this.progress, view });
  }
}
