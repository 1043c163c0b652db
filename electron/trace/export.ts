import type { ExportFormat } from '../../engine/export/export-types.ts';
import { chooseSavePath } from '../file-dialogs.ts';
import type { Exporting, traceRequests } from './contract.ts';
import { threadOf, tracePath } from './open-traces.ts';

const FILE_TYPES: Record<ExportFormat, { name: string; extension: string }> = {
  pcapng: { name: 'pcapng capture', extension: 'pcapng' },
  csv: { name: 'CSV', extension: 'csv' },
  jsonl: { name: 'JSON lines', extension: 'jsonl' },
  payload: { name: 'Payload bytes', extension: 'bin' },
};

export async function exportToChosenFile(
  exporting: Exporting,
): Promise<(typeof traceRequests)['trace.export']['result']> {
  const { name, extension } = FILE_TYPES[exporting.format];
  const stem = tracePath(exporting.id).replace(/(\.\w+)?(\.gz)?$/, '');
  const path = await chooseSavePath({
    title: 'Export',
    defaultPath: `${stem}-export.${extension}`,
    filters: [{ name, extensions: [extension] }],
  });
  if (!path) return undefined;
  const result = await threadOf(exporting.id).call('export', { ...exporting, path });
  return result && { ...result, path };
}
