import { z } from 'zod';
import type { Scopes, ShownValue, Step } from '../../engine/runner/debug/debug-types.ts';
import { filePath, request } from '../ipc/request.ts';

const expression = z.string().max(10_000);
const ofRun = z.object({ runId: z.int() });
const inFrame = ofRun.extend({ frame: z.int().min(0) });

export const breakpointList = z
  .array(z.object({ file: filePath, line: z.int().min(1), condition: expression.optional() }))
  .max(10_000);

export const stepName = z.enum(['continue', 'over', 'into', 'out', 'event']) satisfies z.ZodType<Step>;

/** A debug run starts with `runs.start`, and goes on from a halt with `runs.answer`. These give nothing once it has. */
export const debugRequests = {
  'debug.setBreakpoints': request(ofRun.extend({ breakpoints: breakpointList })).returns(),
  'debug.interrupt': request(ofRun).returns(),
  'debug.scopes': request(inFrame).returns<Scopes | undefined>(),
  'debug.evaluate': request(inFrame.extend({ expressions: z.array(expression).max(1000) })).returns<
    ShownValue[] | undefined
  >(),
};
