import { TraceFileWriter } from '../../capture/write/trace-file-writer.ts';
import { statsOf } from '../../common/file-identity.ts';
import { TRACE_FILES } from '../catalogue/files.ts';
import { FileRefused } from '../files/write-policy.ts';
import { HandleTable, withPath } from './file-arguments.ts';
import { implement, type RunContext } from './implementation.ts';

export const traceFiles = implement(TRACE_FILES, (run: RunContext) => {
  const handles = new HandleTable<TraceFileWriter>(run, 'CreateTraceFile');
  return {
    functions: {
      CreateTraceFile: (path) =>
        handles.open(path, false, (file) => {
          const writer = new TraceFileWriter(run.trace, (bytes) => file.write(bytes));
          file.beforeClose = () => writer.close();
          return writer;
        }),
      AddEventToTraceFile(handle) {
        const writer = handles.find('AddEventToTraceFile', handle);
        const event = run.event.ref();
        if (event) writer?.add(event);
        else run.warn('no-such-event', 'AddEventToTraceFile did nothing: no event has been delivered yet.');
        return null;
      },
      CloseTraceFile: (handle) => handles.close('CloseTraceFile', handle),
      OpenTraceFile: (givenPath) =>
        withPath(run, 'OpenTraceFile', givenPath, (given) => {
          const path = run.files.policy.locate(given);
          if (run.files.isOpen(path)) throw new FileRefused('it is still being written; call CloseTraceFile first');
          if (!statsOf(path)?.isFile()) throw new FileRefused(`there is no file ${path}`);
          run.host.openTrace(path);
          return null;
        }),
    },
  };
});
