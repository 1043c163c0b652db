import { expect, test } from 'vitest';
import { Level } from '../trace/vocabulary.ts';
import { compileEventFilter } from './event-filter.ts';
import { hostTrace, mixedTrace } from './testing/traces.ts';

test.each([
  [Level.Packet, 'in.Pid == PID_STALL || in.Errors & USB_CRC16_ERROR', [13, 21]],
  [Level.Packet, 'IsLessTime(in.Time, Time(20 * MICRO_SECS + 1))', [0, 1]],
  [Level.Transaction, 'in.Addr == 6 && in.TraceEvent == _T_IN', [7]],
  [Level.Transfer, 'GetNBits(in.Payload, 64, 16) == 0xAABB', [0]],
])('level %i: %s', async (level, expression, expected) => {
  const trace = await mixedTrace();
  const { matches, diagnostics } = compileEventFilter(trace, expression);
  const indexes = Array.from({ length: trace.count(level) }, (_, index) => index);
  expect(indexes.filter((index) => matches?.(level, index))).toEqual(expected);
  expect(diagnostics).toEqual([]);
});

test.each(['in.Pid ==', 'in.Pdi == 1', 'in.Pid == PID_STAL', 'OpenFile("a")'])('%s is an error', async (expression) => {
  const { matches, diagnostics } = compileEventFilter(await mixedTrace(), expression);
  expect([matches, diagnostics[0].severity]).toEqual([undefined, 'error']);
});

test('a filter on bytes that the capture lacks says so', async () => {
  const { matches, diagnostics } = compileEventFilter(await hostTrace(), 'in.Payload[8] == 8');
  expect([0, 1].map((index) => matches?.(Level.Transfer, index))).toEqual([false, true]);
  expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('4 of the 10') }]);
});
