import type { Builtin } from '../../csl/embedding.ts';
import type { Value } from '../../csl/values/value.ts';
import { normalTime, NS_PER_SECOND, type TraceTime } from '../../trace/trace-time.ts';
import { TIMES } from '../catalogue/times.ts';
import { refuse } from './arguments.ts';
import { implement } from './implementation.ts';
import { asTime, compareTimes, timeDifference, timeValue } from './time-values.ts';

const SECOND = BigInt(NS_PER_SECOND);
const UNITS = [
  { name: 'sec', size: SECOND },
  { name: 'ms', size: 1_000_000n },
  { name: 'us', size: 1_000n },
];

const totalOf = ({ seconds, nanoseconds }: TraceTime): bigint => BigInt(seconds) * SECOND + BigInt(nanoseconds);
const fromTotal = (total: bigint): TraceTime => normalTime(Number(total / SECOND), Number(total % SECOND));

function timeText(time: TraceTime): string {
  const total = totalOf(time);
  const magnitude = total < 0n ? -total : total;
  const { name, size } = UNITS.find((unit) => magnitude >= unit.size) ?? { name: 'ns', size: 1n };
  const thousandths = (magnitude * 1000n + size / 2n) / size;
  const digits = `${total < 0n ? '-' : ''}${thousandths / 1000n}.${String(thousandths % 1000n).padStart(3, '0')}`;
  return `${digits.padStart(6)} ${name}`;
}

export const times = implement(TIMES, (context) => {
  const timeArgument = (name: string, value: Value): TraceTime | null =>
    asTime(value) ?? refuse(context, name, 'a time, such as Time(1000)', value);

  function result(time: TraceTime): Value {
    if (time.seconds === (time.seconds | 0)) return timeValue(time);
    context.warn('time-overflow', 'The result is beyond the 68 years that a time can hold, so it is null.');
    return null;
  }

  const ofTwoTimes =
    (name: string, combine: (left: TraceTime, right: TraceTime) => Value): Builtin =>
    (first, second) => {
      const left = timeArgument(name, first);
      const right = timeArgument(name, second);
      return left && right && combine(left, right);
    };

  function ofNanoseconds(nanoseconds: number): TraceTime {
    // An integer wraps at 2.147 s, so Time(3000 * MILLI_SECS) arrives here below zero.
    if (nanoseconds < 0) {
      const advice = 'Use Time(seconds, nanoseconds) for a time that is negative or above 2 seconds.';
      context.warn('time-wrapped', `${nanoseconds} is read as ${nanoseconds >>> 0} nanoseconds. ${advice}`);
    }
    return normalTime(0, nanoseconds >>> 0);
  }

  return {
    functions: {
      Time(first, second = null) {
        if (typeof first !== 'number') return refuse(context, 'Time', 'an integer', first);
        if (second === null) return timeValue(ofNanoseconds(first));
        if (typeof second !== 'number') return refuse(context, 'Time', 'an integer', second);
        return result(normalTime(first, second));
      },
      AddTime: ofTwoTimes('AddTime', (left, right) =>
        result(normalTime(left.seconds + right.seconds, left.nanoseconds + right.nanoseconds)),
      ),
      SubtractTime: ofTwoTimes('SubtractTime', (left, right) => result(timeDifference(left, right))),
      MulTimeByInt(value, factor) {
        const time = timeArgument('MulTimeByInt', value);
        if (typeof factor !== 'number') return refuse(context, 'MulTimeByInt', 'an integer', factor);
        return time && result(fromTotal(totalOf(time) * BigInt(factor)));
      },
      DivTimeByInt(value, divisor) {
        const time = timeArgument('DivTimeByInt', value);
        if (typeof divisor === 'number' && divisor !== 0) {
          return time && result(fromTotal(totalOf(time) / BigInt(divisor)));
        }
        return refuse(context, 'DivTimeByInt', 'a non-zero integer', divisor);
      },
      IsEqualTime: ofTwoTimes('IsEqualTime', (left, right) => Number(compareTimes(left, right) === 0)),
      IsLessTime: ofTwoTimes('IsLessTime', (left, right) => Number(compareTimes(left, right) < 0)),
      IsGreaterTime: ofTwoTimes('IsGreaterTime', (left, right) => Number(compareTimes(left, right) > 0)),
      IsTimeInInterval(min, value, max) {
        const [low, time, high] = [min, value, max].map((one) => timeArgument('IsTimeInInterval', one));
        return low && time && high && Number(compareTimes(low, time) <= 0 && compareTimes(time, high) <= 0);
      },
      TimeToText(value) {
        const time = typeof value === 'number' ? normalTime(0, value) : timeArgument('TimeToText', value);
        return time && timeText(time);
      },
    },
  };
});
