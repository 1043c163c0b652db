import { answerOf, busproofScript, scriptPath } from '../contenders.ts';
import { atMost, type Job, requireSame } from '../job.ts';
import { type Command, measureSideBySide, timeRatio } from '../measure.ts';

const INTEGER_ROUNDS = 30_000_000;
const LIST_ROUNDS = 300_000_000;
const APPENDS = 400_000;

export const LANGUAGE: Job = {
  name: 'language',
  async run(inputs) {
    const { path } = inputs.hub(10);
    const script = (name: string, rounds: number): Command => busproofScript(name, path, '--set', `Rounds=${rounds}`);
    const plain = (name: string, rounds: number): Command => ({
      program: process.execPath,
      args: [scriptPath(name), String(rounds)],
    });
    const [integers, plainIntegers, lists, plainLists, few, many] = await measureSideBySide(
      script('integers.pevs', INTEGER_ROUNDS),
      plain('integers.mjs', INTEGER_ROUNDS),
      script('lists.pevs', LIST_ROUNDS),
      plain('lists.mjs', LIST_ROUNDS),
      script('append.pevs', APPENDS),
      script('append.pevs', 10 * APPENDS),
    );
    requireSame('CRC', answerOf(integers), plainIntegers.output);
    requireSame('CRC and count', answerOf(lists), plainLists.output);
    requireSame('Appended length', answerOf(many), 3 * 10 * APPENDS);
    return [
      timeRatio('Integer code: script / plain JavaScript', integers, plainIntegers, atMost(3)),
      timeRatio('The same, reading and counting in global lists', lists, plainLists, atMost(3)),
      timeRatio('Appends to a string and a list: 4 million / 400,000', many, few, atMost(12)),
    ];
  },
};
