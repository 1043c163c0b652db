import { CaptureDamage, CaptureError, type CaptureFormat, type ReadOptions } from '../capture/format.ts';
import { FORMATS } from '../capture/formats.ts';
import { describeUnknownFile } from '../capture/unknown-file.ts';
import { Trace, type TraceFacts } from '../trace/trace.ts';
import { DecodingSink } from './decoding-sink.ts';
import { gunzip, isGzip } from './gzip.ts';
import { type Input, nameOfInput, openInput } from './input.ts';
import { LoadingStore } from './loading-store.ts';
import { peek } from './peek.ts';

const HEAD_BYTES = 4096;

interface LoadProgress {
  /** What has been decoded so far. Its last transactions and transfers may still change. */
  trace: Trace;
  bytesRead: number;
  /** 0 for a pipe. */
  totalBytes: number;
}

interface OpenOptions extends ReadOptions {
  signal?: AbortSignal;
  /** Called after each piece of the input. The load waits for a promise that it returns. */
  onProgress?(progress: LoadProgress): void | Promise<void>;
}

/**
 * Reads and decodes a capture of any format; `-` is standard input. Throws `CaptureError` when nothing of it can be
 * read. Damage further on gives the trace before it, with a warning. Close the trace when done.
 */
export async function openTrace(path: string, options: OpenOptions = {}): Promise<Trace> {
  const input = await openInput(path);
  try {
    return await decodeInput(path, input, options);
  } catch (error) {
    if (!(error instanceof CaptureDamage)) throw error;
    throw new CaptureError(`${nameOfInput(path)} is damaged from its start: ${error.message}.`);
  } finally {
    await input.close();
  }
}

async function decodeInput(path: string, input: Input, options: OpenOptions): Promise<Trace> {
  let bytesRead = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const piece of input.pieces) {
      bytesRead += piece.length;
      yield piece;
    }
  }
  const raw = await peek(counted(), HEAD_BYTES);
  const isPacked = isGzip(raw.head);
  const { head, pieces } = isPacked ? await peek(gunzip(raw.pieces), HEAD_BYTES) : raw;
  const format = chooseFormat(path, head);

  const store = new LoadingStore(format.keepsBytesInPlace && !isPacked ? input.source : undefined);
  const trace = new Trace(initialFacts(path, format), store);
  const totalBytes = input.source?.stamp?.size ?? 0;
  try {
    store.open();
    const sink = new DecodingSink(trace, store.spill);
    let damage: CaptureDamage | undefined;
    const reader = format.createReader(sink, options);
    try {
      for await (const piece of pieces) {
        options.signal?.throwIfAborted();
        if (format.keepsBytesInPlace) store.append(piece);
        reader.push(piece);
        await options.onProgress?.({ trace, bytesRead, totalBytes });
      }
      reader.finish();
    } catch (error) {
      if (!(error instanceof CaptureDamage)) throw error;
      damage = error;
      reader.salvage?.();
    }
    sink.finish();
    store.finishLoading();
    if (damage) noteDamage(trace, damage, isPacked);
    if (trace.isEmpty) sink.warn('The capture holds no USB traffic, so there is nothing to check.');
    return trace;
  } catch (error) {
    trace.close();
    throw error;
  }
}

function chooseFormat(path: string, head: Uint8Array): CaptureFormat {
  if (head.length === 0) throw new CaptureError(`${nameOfInput(path)} is empty.`);
  const format = FORMATS.find((candidate) => candidate.recognises(head));
  if (!format) throw new CaptureError(describeUnknownFile(nameOfInput(path), head));
  return format;
}

function noteDamage(trace: Trace, damage: CaptureDamage, isPacked: boolean): void {
  const place = `offset ${damage.offset}${isPacked ? ' of the unpacked data' : ''}`;
  if (trace.isEmpty) {
    throw new CaptureError(
      `${nameOfInput(trace.facts.path)} is damaged at ${place}, before its first event: ${damage.message}.`,
    );
  }
  trace.facts.isDamaged = true;
  trace.facts.warnings.unshift(`The file is damaged at ${place}: ${damage.message}. Only what comes before was read.`);
}

function initialFacts(path: string, format: CaptureFormat): TraceFacts {
  return {
    path,
    format: format.name,
    contents: [],
    origin: { seconds: 0, nanoseconds: 0 },
    timeResolutionNs: 1,
    isHostSide: false,
    isSpeedInferred: false,
    lacksHandshakes: false,
    lacksNaks: false,
    hasUnrealTimes: false,
    hasFoldedFrames: false,
    hasLostData: false,
    isDamaged: false,
    warnings: [],
  };
}
