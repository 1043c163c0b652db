import type { Family } from './family.ts';

export const TIMES = {
  title: 'Times',
  introduction:
    'A time is the list `[seconds, nanoseconds]`. Results are exact, and their nanoseconds lie in 0 to 999,999,999, ' +
    'so 100 ns before zero is `[-1, 999999900]`.',
  functions: {
    Time: {
      takes: ['seconds?', 'nanoseconds'],
      doc: 'Builds a time from nanoseconds, or from seconds and nanoseconds.',
    },
    AddTime: { takes: ['time1', 'time2'], doc: 'The sum of two times.' },
    SubtractTime: { takes: ['time1', 'time2'], doc: 'The first time less the second; it may be negative.' },
    MulTimeByInt: { takes: ['time', 'mult'], doc: 'A time multiplied by an integer.' },
    DivTimeByInt: { takes: ['time', 'div'], doc: 'A time divided by an integer, rounded towards zero. Null for 0.' },
    IsEqualTime: { takes: ['time1', 'time2'], doc: '1 if the times are equal, else 0.' },
    IsLessTime: { takes: ['time1', 'time2'], doc: '1 if the first time is the smaller, else 0.' },
    IsGreaterTime: { takes: ['time1', 'time2'], doc: '1 if the first time is the greater, else 0.' },
    IsTimeInInterval: {
      takes: ['min_time', 'time', 'max_time'],
      doc: '1 if the time lies between the bounds or on one of them, else 0.',
    },
    TimeToText: {
      takes: ['time'],
      doc: 'A time, or integer nanoseconds, with three decimals in `sec`, `ms`, `us` or `ns`, such as `12.500 ms`.',
    },
  },
} satisfies Family;

export const TIMERS = {
  title: 'Timers',
  introduction: 'Timers run on trace time. The script picks their numbers; the default is 0.',
  functions: {
    SetTimer: {
      takes: ['timer_id?'],
      doc: 'Starts or restarts a timer at the current event, or at 0 before the first.',
    },
    GetTimerTime: {
      takes: ['timer_id?'],
      doc: 'The time from SetTimer to the current event. Null if it is not running.',
    },
    KillTimer: { takes: ['timer_id?'], doc: 'Stops a timer and forgets it.' },
  },
} satisfies Family;
