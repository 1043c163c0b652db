import type { Family } from './family.ts';

export enum FileMode {
  Text = 0,
  Binary = 1,
}

export const FILES = {
  title: 'Files',
  introduction: 'See [where a script may write](scripting.md#files). Files left open are closed when the run ends.',
  functions: {
    OpenFile: {
      takes: ['file_path', 'append?', 'mode?'],
      doc: 'Opens a file for writing and gives its handle, or null with a warning. Empties it unless `append` is set.',
    },
    CloseFile: { takes: ['file_handle'], doc: 'Closes a file. Later writes to it are ignored.' },
    WriteString: { takes: ['file_handle', 'text_string'], doc: 'Writes text, and in a text file a line end after it.' },
    Write: {
      takes: ['file_handle', 'value', 'num_of_bytes?'],
      doc: 'Writes an integer (4 bytes, lowest first), a string, raw bytes, or each element of a list, cut to `num_of_bytes`.',
    },
    ShowInBrowser: {
      takes: ['file_handle'],
      doc: 'Opens what has been written so far in its usual viewer. Only for documents, such as `.html`, `.txt` and `.csv`.',
    },
  },
  constants: {
    _FO_TEXT: { value: FileMode.Text, doc: 'The default `mode`: strings are written as UTF-8.' },
    _FO_BINARY: { value: FileMode.Binary, doc: 'A `mode` with no line ends added, and a byte for each character.' },
  },
} satisfies Family;

export const TRACE_FILES = {
  title: 'Trace export',
  functions: {
    CreateTraceFile: {
      takes: ['file_path'],
      doc: 'Creates a pcapng file, whatever its extension, and gives its handle, or null with a warning.',
    },
    AddEventToTraceFile: {
      takes: ['tracefile_handle'],
      doc: 'Adds the current event, at any level. The file holds each packet once, in trace order.',
    },
    CloseTraceFile: { takes: ['tracefile_handle'], doc: 'Completes a trace file. Later additions are ignored.' },
    OpenTraceFile: { takes: ['tracefile_path'], doc: 'Opens a trace in the app. It takes a path, not a handle.' },
  },
} satisfies Family;
