/** The thread that loads one trace and answers every question about it. */
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../engine/common/errors.ts';
import { descriptorNodes, deviceNodes } from '../../engine/view/device-tree.ts';
import { LoadingTrace } from './loading-trace.ts';
import type { Answers, Call, WorkerMessage } from './protocol.ts';
import { rehearse } from './rehearsal.ts';

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

/** `open` is always the first call. */
let open: LoadingTrace;

// It only saves time, so a missing sample is no reason to fail.
rehearse(() => open === undefined).catch(() => {});

const answers: Answers = {
  open: (opening) => {
    open = new LoadingTrace(opening, (progress) => post({ progress }));
  },
  share: async () => (await open.loaded).share(),
  addMarkers: async ({ script, markers }) => {
    await open.loaded;
    open.view.markers.add(script, markers);
  },
  clearMarkers: async ({ script }) => {
    await open.loaded;
    open.view.markers.clear(script);
  },
  loadDecoders: async (folders) => {
    await open.loaded;
    open.view.loadDecoders(folders);
  },
  export: (exporting) => open.export(exporting),
  close: () => open.close(),

  'trace.resumeLoad': () => open.resume(),
  'trace.setLevel': ({ level }) => {
    open.view.rows.setLevel(level);
    void open.view.update();
  },
  'trace.setFilter': ({ filter }) => {
    open.view.rows.setFilter(filter);
    void open.view.update();
  },
  'trace.setExpanded': ({ event, isExpanded, isDeep }) => open.view.rows.setExpanded(event, isExpanded, isDeep),
  'trace.collapseAll': () => open.view.rows.collapseAll(),
  'trace.rows': ({ first, count }) => open.view.window(first, count),
  'trace.locate': ({ event }) => open.view.rows.locate(event),
  'trace.reveal': ({ event }) => {
    const place = open.view.rows.reveal(event);
    void open.view.update();
    return place;
  },
  'trace.destination': ({ text }) => open.view.destination(text),
  'trace.find': ({ search, from, direction }) => open.view.find(search, from, direction),
  'trace.cancelFind': () => open.view.rows.cancelSearch(),
  'trace.details': ({ event }) => open.view.details(event),
  'trace.devices': () => deviceNodes(open.view.trace),
  'trace.descriptors': ({ device }) => descriptorNodes(open.view.trace, device),
  'trace.timeline': ({ range, buckets }) => open.view.timeline(range, buckets),
  'trace.pick': ({ lane, range }) => open.view.pick(lane, range),
  'trace.markers': ({ first, count, selected }) => open.view.markers.list.window(first, count, selected),
  'trace.stepMarker': ({ from, direction }) => open.view.markers.list.step(from, direction),
  'trace.setMarker': ({ event, text }) => open.view.markers.add(undefined, [{ ...event, text }]),
  'trace.removeMarker': ({ script, event }) => open.view.markers.remove(script, event),
  'trace.clearMarkers': ({ script }) => open.view.markers.clear(script),
  'trace.cancelExport': () => open.cancelExport(),
};

parentPort?.on('message', async ({ serial, name, args }: Call) => {
  try {
    if (name.startsWith('trace.')) await open.started;
    post({ serial, value: await answers[name](args as never) });
  } catch (error) {
    post({ serial, error: messageOf(error) });
  }
});
