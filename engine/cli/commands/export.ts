import { existingPaths } from '../../common/existing-paths.ts';
import { counted, sizeText } from '../../common/number-text.ts';
import { defaultLevelOf, exportTrace } from '../../export/export-trace.ts';
import type { EndpointChoice, ExportFormat } from '../../export/export-types.ts';
import { printableLine } from '../../report/printable.ts';
import { diagnosticLines } from '../../report/wording.ts';
import type { Level } from '../../trace/vocabulary.ts';
import { TransferDecoder } from '../../vse/decoders/transfer-decoder.ts';
import { compileEventFilter } from '../../vse/event-filter.ts';
import type { ScriptDiagnostic } from '../../vse/run-types.ts';
import { ExitStatus } from '../exit-status.ts';
import { interruption } from '../interrupt.ts';
import { readTrace, type TraceOptions } from '../read-trace.ts';
import { ProgressLine } from '../terminal/progress-line.ts';
import { complain, stdout } from '../terminal/streams.ts';

interface ExportCommandOptions extends TraceOptions {
  output: string;
  format?: ExportFormat;
  level?: Level;
  filter?: string;
  /** bEndpointAddress. */
  endpoint?: number;
  address?: number;
  bus?: number;
  decoder?: string[];
}

export async function exportCommand(path: string, options: ExportCommandOptions): Promise<ExitStatus> {
  const { output, format, filter } = options;
  const endpoint = endpointOf(options);
  const decoders = existingPaths(options.decoder);
  const { signal } = interruption();
  const progress = new ProgressLine();
  const trace = await readTrace(path, options, signal, progress);
  try {
    const level = options.level ?? defaultLevelOf(trace);
    const { matches, diagnostics = [] } = filter === undefined ? {} : compileEventFilter(trace, filter, { decoders });
    if (filter !== undefined && !matches) throw new Error(filterLines(diagnostics));
    const includes = matches && ((index: number): boolean => matches(level, index));
    const decoder = new TransferDecoder(trace, { decoders });
    if (decoder.failures.length > 0) throw new Error(decoder.failures.map(({ problem }) => problem).join('\n'));
    const onProgress = (fraction: number): void => progress.show(fraction, `Writing ${output}`);
    const result = await exportTrace(trace, output, { format, level, includes, endpoint, decoder, signal, onProgress });
    progress.clear();
    for (const warning of new Set([...trace.facts.warnings, ...result.warnings])) complain(`warning: ${warning}`);
    // Only now, since matching adds to them.
    if (diagnostics.length > 0) complain(filterLines(diagnostics));
    for (const one of decoder.diagnostics) complain(diagnosticLines(one).join('\n'));
    const written = `${counted(result.events, 'event')}, ${sizeText(result.bytes)}`;
    if (output !== '-') stdout.post(`Wrote ${printableLine(output)} (${result.format}, ${written}).\n`);
    return ExitStatus.Success;
  } finally {
    progress.clear();
    trace.close();
  }
}

function endpointOf({ format, endpoint, address, bus }: ExportCommandOptions): EndpointChoice | undefined {
  if (endpoint === undefined) {
    if (format === 'payload') throw new Error('The format payload needs --endpoint, such as --endpoint 0x81.');
    if (address === undefined && bus === undefined) return undefined;
    throw new Error('--address and --bus go with --endpoint. To choose events, use --filter, such as "in.Addr == 4".');
  }
  if (format === undefined || format === 'payload') return { endpointAddress: endpoint, address, bus };
  throw new Error(
    `--endpoint writes raw payload, not ${format}. To choose events, use --filter, such as "in.Endp == 1".`,
  );
}

function filterLines(diagnostics: ScriptDiagnostic[]): string {
  return diagnostics.flatMap((diagnostic) => diagnosticLines({ ...diagnostic, file: '--filter' })).join('\n');
}
