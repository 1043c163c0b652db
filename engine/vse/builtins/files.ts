import { statSync } from 'node:fs';
import { EOL } from 'node:os';
import { extname } from 'node:path';
import { rowsOf, WalkBudget } from '../../csl/values/operators.ts';
import { toText } from '../../csl/values/text.ts';
import { isTrue, List, Raw, type Value } from '../../csl/values/value.ts';
import { FileMode, FILES } from '../catalogue/files.ts';
import type { OutputFile } from '../files/output-file.ts';
import { refuse } from './arguments.ts';
import { HandleTable } from './file-arguments.ts';
import { implement, type RunContext } from './implementation.ts';

/** A desktop opens these in a viewer. Anything else might be run. */
const DOCUMENT_EXTENSIONS = ['.htm', '.html', '.txt', '.log', '.csv', '.tsv', '.json', '.md', '.xml', '.svg', '.bmp'];

interface ScriptFile {
  file: OutputFile;
  isBinary: boolean;
}

/** In a binary file a character made by `%c` stays one byte. */
function encode(text: string, isBinary: boolean): Uint8Array {
  return Buffer.from(text, isBinary && !/[\u0100-\uffff]/.test(text) ? 'latin1' : 'utf8');
}

function writeValue(target: ScriptFile, value: Value, most: number, depth: number, budget: WalkBudget): void {
  const write = (bytes: Uint8Array): void => target.file.write(bytes.subarray(0, most));
  if (typeof value === 'number') write(Uint8Array.of(value, value >> 8, value >> 16, value >> 24));
  else if (typeof value === 'string') write(encode(value, target.isBinary));
  else if (value instanceof Raw) write(value.bytes);
  else if (value !== null) {
    const list = value instanceof List ? value : rowsOf(value);
    budget.enter(depth, list.length);
    for (const item of list.toArray()) writeValue(target, item, most, depth + 1, budget);
  }
}

function isDocument(path: string): boolean {
  // On Windows, what follows a colon is a stream of the file named before it.
  const isStream = process.platform === 'win32' && path.slice(2).includes(':');
  if (isStream || !DOCUMENT_EXTENSIONS.includes(extname(path).toLowerCase())) return false;
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && stats.isFile() && (stats.mode & 0o111) === 0;
}

export const files = implement(FILES, (run: RunContext) => {
  const handles = new HandleTable<ScriptFile>(run, 'OpenFile');
  return {
    functions: {
      OpenFile: (path, append, mode) =>
        handles.open(path, isTrue(append), (file) => ({ file, isBinary: mode === FileMode.Binary })),
      CloseFile: (handle) => handles.close('CloseFile', handle),
      WriteString(handle, text) {
        const target = handles.find('WriteString', handle);
        target?.file.write(encode(toText(text) + (target.isBinary ? '' : EOL), target.isBinary));
        return null;
      },
      Write(handle, value, count) {
        const most = count ?? Infinity;
        if (typeof most !== 'number' || most < 0) return refuse(run, 'Write', 'a number of bytes', count);
        const target = handles.find('Write', handle);
        if (target) writeValue(target, value, most, 0, new WalkBudget());
        return null;
      },
      ShowInBrowser(handle) {
        const path = run.files.pathOf(handle);
        if (path === undefined) return refuse(run, 'ShowInBrowser', 'a handle from OpenFile', handle);
        run.files.flush();
        if (isDocument(path)) run.host.showDocument(path);
        else {
          const rule = `It opens only documents (${DOCUMENT_EXTENSIONS.join(' ')}) that are not executable.`;
          run.warn('not-a-document', `ShowInBrowser did not open ${path}. ${rule}`);
        }
        return null;
      },
    },
  };
});
