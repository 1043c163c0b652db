/** Busproof as a library. See docs/automation.md. */
export type * from './library/api.ts';
export { openTrace } from './library/opened-trace.ts';
export { checkScript } from './library/scripts.ts';
export { type EventRef, Level } from './trace/vocabulary.ts';
export type { LoadOptions, PlainValue, ScriptDiagnostic, Verdict } from './vse/run-types.ts';
export { listScripts, type ScriptEntry, standardChecks } from './vse/script-library.ts';
