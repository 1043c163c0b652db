import { answerOf, busproofScript, scriptPath } from '../contenders.ts';
import { atMost, type Job, requireSame } from '../job.ts';
import { type Command, measureSideBySide, timeRatio } from '../measure.ts';

const INTEGER_ROUNDS = 30_000_000;
const APPENDS = 400_000;

export const LANGUAGE: Job = {
  name: 'language',
  async run(inputs) {
    const { path } = inputs.hub(10);
    const script = (name: string, rounds: number): Command => busproofScript(name, path, '--set', `Rounds=${rounds}`);
    const [integers, plain, few, many] = await measureSideBySide(
      script('integers.pevs', INTEGER_ROUNDS),
      { program: process.execPath, args: [scriptPath('integers.mjs'), String(INTEGER_ROUNDS)] },
      script('append.pevs', APPENDS),
      script('append.pevs', 10 * APPENDS),
    );
    requireSame('CRC', answerOf(integers), plain.output);
    requireSame('Appended length', answerOf(many), 3 * 10 * APPENDS);
    return [
      timeRatio('Integer code: script / plain JavaScript', integers, plain, atMost(3)),
      timeRatio('Appends to a string and a list: 4 million / 400,000', many, few, atMost(12)),
    ];
  },
};
