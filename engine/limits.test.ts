import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MOST_FRAMES } from './capture/host/host-record.ts';
import { MOST_RECORD_BYTES } from './capture/pcap/block-stream.ts';
import { LONGEST_LINE } from './capture/text/line-reader.ts';
import { LONGEST_PACKET } from './capture/vendor/wire-packets.ts';
import { grouped } from './common/number-text.ts';
import { LIMITS } from './csl/syntax/limits.ts';
import { GZIP_LIMITS } from './load/gzip.ts';
import { DEFAULT_MEMORY_LIMIT_MIB, DEFAULT_OUTPUT_LIMIT_MIB, MIB } from './runner/limits.ts';
import { RUN_LIMITS } from './vse/limits.ts';

const page = readFileSync(new URL('../docs/limits.md', import.meta.url), 'utf8').replace(/\s+/g, ' ');
const mib = (bytes: number) => `${grouped(bytes / MIB)} MiB`;

/** By the words around it on the page. */
const STATEMENTS = [
  `record | ${mib(MOST_RECORD_BYTES)}`,
  `text | ${mib(LONGEST_LINE)}`,
  `file | ${grouped(LONGEST_PACKET)} bytes`,
  `${GZIP_LIMITS.bytes / 2 ** 30} GiB, if that is also more than ${GZIP_LIMITS.ratio} times`,
  `first ${grouped(MOST_FRAMES)} frames`,
  `script file | ${mib(LIMITS.fileSize)}`,
  `includes | ${LIMITS.includeDepth} `,
  `operators | ${LIMITS.nesting} `,
  `arguments | ${grouped(LIMITS.chainLength)} `,
  `calls | ${grouped(LIMITS.callDepth)} `,
  `string | ${grouped(LIMITS.stringLength)} `,
  `list | ${grouped(LIMITS.listLength)} `,
  `raw value | ${mib(LIMITS.rawLength)}`,
  `exported | ${LIMITS.valueNesting} `,
  `depths | ${grouped(LIMITS.valueElements)} `,
  `conversion | ${grouped(LIMITS.formatWidth)} `,
  ` ${LIMITS.errorsPerFile} errors, and ${LIMITS.notesPerFile} syntax notes`,
  ` ${grouped(LIMITS.warningsPerRun)} warnings, and ${grouped(RUN_LIMITS.notes)} notes`,
  `innermost ${LIMITS.framesPerError} calls`,
  `Memory | ${grouped(DEFAULT_MEMORY_LIMIT_MIB)} MiB`,
  `notifications | ${grouped(DEFAULT_OUTPUT_LIMIT_MIB)} MiB`,
  `at once | ${RUN_LIMITS.openFiles} `,
  `Files written | ${grouped(RUN_LIMITS.files)} `,
  `Bytes written | ${RUN_LIMITS.fileBytes / 2 ** 30} GiB`,
  `timers | ${grouped(RUN_LIMITS.timers)} `,
];

test('docs/limits.md gives the values that the engine uses', () => {
  expect(STATEMENTS.filter((statement) => !page.includes(statement))).toEqual([]);
});
