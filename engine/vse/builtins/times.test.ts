import { expect, test } from 'vitest';
import { collect, evaluate, run } from '../testing/run.ts';
import { acksAt } from '../testing/traces.ts';

test.each([
  ['Time(50000)', [0, 50_000]],
  ['Time(3, 100)', [3, 100]],
  ['Time(1500 * MILLI_SECS)', [1, 500_000_000]],
  ['Time(1, 0 - 1)', [0, 999_999_999]],
  ['AddTime([0, 100], [2, 200])', [2, 300]],
  ['AddTime([864000, 999999999], Time(2))', [864_001, 1]],
  ['SubtractTime([2, 200], [0, 100])', [2, 100]],
  ['SubtractTime(Time(0), Time(100))', [-1, 999_999_900]],
  ['MulTimeByInt([2, 200], 2)', [4, 400]],
  ['MulTimeByInt([0, 999999999], 2000000001)', [1_999_999_998, 999_999_999]],
  ['DivTimeByInt([21, 789454560], 100)', [0, 217_894_545]],
  ['DivTimeByInt([1000000000, 1], 3)', [333_333_333, 333_333_333]],
  ['[IsEqualTime([1, 0], Time(1000000000)), IsEqualTime([1, 0], [1, 1])]', [1, 0]],
  ['[IsLessTime([0, 9], [1, 0]), IsLessTime([1, 0], [1, 0]), IsLessTime([1, 1], [1, 0])]', [1, 0, 0]],
  ['[IsGreaterTime([0, 9], [1, 0]), IsGreaterTime([1, 0], [1, 0]), IsGreaterTime([1, 1], [1, 0])]', [0, 0, 1]],
  ['[IsTimeInInterval([1, 0], [1, 0], [2, 0]), IsTimeInInterval([1, 0], [2, 0], [2, 0])]', [1, 1]],
  ['[IsTimeInInterval([1, 0], [0, 9], [2, 0]), IsTimeInInterval([1, 0], [2, 1], [2, 0])]', [0, 0]],
  ['TimeToText([4, 847933004])', ' 4.848 sec'],
  ['TimeToText([21, 789454560])', '21.789 sec'],
  ['TimeToText([259200, 500000])', '259200.001 sec'],
  ['TimeToText(Time(12500000))', '12.500 ms'],
  ['TimeToText(67664)', '67.664 us'],
  ['TimeToText(Time(0))', ' 0.000 ns'],
  ['TimeToText(SubtractTime(Time(0), Time(1500)))', '-1.500 us'],
  ['GetTimerTime(4)', null],
])('%s', async (expression, expected) => {
  expect(evaluate(await acksAt(0), expression)).toMatchObject({ value: expected, problems: [] });
});

test.each([
  ['DivTimeByInt([1, 0], 0)', null, 'needs a non-zero integer'],
  ['IsLessTime([1, 0], 5)', null, 'needs a time'],
  ['Time("1")', null, 'needs an integer'],
  ['MulTimeByInt([2000000000, 0], 2)', null, 'beyond the 68 years'],
  ['Time(3000 * MILLI_SECS)', [3, 0], 'is read as 3000000000 nanoseconds'],
])('%s warns', async (expression, value, warning) => {
  const result = evaluate(await acksAt(0), expression);
  expect(result).toMatchObject({ value, problems: [expect.stringContaining(warning)] });
});

test('timers run on trace time, each on its own', async () => {
  const each = `NotifyClient(0, [GetTimerTime(), GetTimerTime(7)]);
    if (in.Index < 2) SetTimer(7); else KillTimer(7);`;
  const finish = 'NotifyClient(0, [GetTimerTime(0)]);';
  const { notifications } = run(await acksAt(0, 1000, 3e9, 4e9), { start: 'SetTimer();', each, finish });
  expect(notifications.map(({ params }) => JSON.stringify(params))).toEqual([
    '[[0,0],null]',
    '[[0,1000],[0,1000]]',
    '[[3,0],[2,999999000]]',
    '[[4,0],null]',
    '[[4,0]]',
  ]);
});

test('Sleep withholds events up to and at its end', async () => {
  const trace = await acksAt(0, 500, 1000, 1001, 1500, 3e9);
  expect(collect(trace, '', '[in.Index, Sleep(Time(1000))][0]')).toEqual([0, 3, 5]);
});
