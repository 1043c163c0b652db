import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { causeOf } from '../../common/errors.ts';
import { isSameFile, statsOf } from '../../common/file-identity.ts';
import type { Report } from '../../report/report.ts';
import type { RunOptions } from './plan.ts';

/** `--html *.pcap` would otherwise cost the first capture. */
const INPUT_EXTENSIONS = /\.(pcap|pcapng|cap|gz|tdc|vcd|csv|usb|pevs|vse|inc|dec)$/i;

export interface ReportFile {
  path: string;
  report: Report;
}

/** Empties the files at once: a bad path shows before a long run, and an earlier run's passes cannot outlive a crash. */
export async function prepareReportFiles({ junit, html }: RunOptions, inputs: string[]): Promise<ReportFile[]> {
  if (junit && html && resolve(junit) === resolve(html)) throw new Error('--junit and --html name the same file.');
  const files: ReportFile[] = [];
  if (junit !== undefined)
    files.push({ path: junit, report: new (await import('../../report/junit-report.ts')).JUnitReport() });
  if (html !== undefined)
    files.push({ path: html, report: new (await import('../../report/html-report.ts')).HtmlReport() });
  for (const { path } of files) {
    if (INPUT_EXTENSIONS.test(path) || inputs.some((input) => isSameFile(input, path))) {
      throw new Error(`Will not write a report to ${path}, which is a trace or a script, or is named like one.`);
    }
  }
  for (const { path } of files) writeWhole(path, '');
  return files;
}

export function writeReportFile({ path, report }: ReportFile): void {
  writeWhole(path, report.render());
}

function writeWhole(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    // Half a report could pass for a whole one.
    if (text !== '' && statsOf(path)?.isFile()) truncateSync(path);
    throw new Error(`Cannot write the report ${path}: ${causeOf(error)}.`);
  }
}
