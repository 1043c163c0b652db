import { describe, expect, it, onTestFinished } from 'vitest';
import { openTrace } from '../../load/open-trace.ts';
import { DRIVE_OUT } from '../../synth/devices/flash-drive.ts';
import { pipeVcd, type WordSize } from '../../synth/usb3/dumps.ts';
import { Usb3Link } from '../../synth/usb3/link.ts';
import { scratchFile } from '../../testing/scratch.ts';
import { openBytes } from '../../testing/traces.ts';
import { eventRows, openLink, packetRows, pattern, summaries, trainedPort } from '../../usb/usb3/testing/links.ts';
import { SignalChoiceError } from './signal-roles.ts';

function session(isScrambled = true) {
  const port = trainedPort(undefined, new Usb3Link(isScrambled));
  port.transfer(DRIVE_OUT, pattern(300));
  port.link.sleep('tx', 2, 5000);
  port.link.rest(200);
  return port.link;
}

async function openWith(text: string, signals: Record<string, string>) {
  const trace = await openTrace(scratchFile('dump.vcd', text), { signals });
  onTestFinished(() => trace.close());
  return trace;
}

const header = (timescale: string, ...signals: string[]) =>
  `$timescale ${timescale} $end $scope module top $end\n${signals.map((one) => `$var wire ${one} $end\n`).join('')}$upscope $end $enddefinitions $end\n`;
const binary = (value: number) => `b${value.toString(2)}`;
const RX = ['32 d rx_data [31:0]', '4 k rx_datak[3:0]'];
/** LCRD_A and three words of idle, with no clock. */
const unclocked = (step: number) =>
  `#0 ${binary(0xf7fefefe)} d b1111 k\n#${step} ${binary(0xa080a080)} d b0 k\n#${2 * step} b0 d\n#${5 * step}\n`;

describe('PIPE VCD', () => {
  it.each<[WordSize, boolean]>([
    [1, true],
    [2, false],
    [4, true],
  ])('gives every event at its time for words of %i symbols, scrambled: %s', async (size, isScrambled) => {
    const trace = await openBytes(pipeVcd(session(isScrambled).wire, size));
    expect(eventRows(trace)).toEqual(eventRows(await openLink(session())));
    expect(trace.facts.warnings).toEqual([]);
  });

  it('asks for signals that the names do not tell, and reads those chosen', async () => {
    const text = header('1ns', '32 d probe0', '4 k probe1') + unclocked(8);
    const error = await openBytes(text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SignalChoiceError);
    expect(error.message).toContain('Its signals are: top.probe0, top.probe1');
    expect(error.roles.find(({ role }) => role === 'rx_data').candidates).toEqual(['top.probe0']);
    const trace = await openWith(text, { tx_data: 'probe0', tx_datak: 'top.probe1' });
    expect(eventRows(trace)).toMatchObject([{ side: 'tx', summary: 'LCRD_A' }]);
  });

  it('lets the user exchange the directions of a dump made in a device', async () => {
    const signals = {
      rx_data: 'TxData',
      rx_datak: 'TxDataK',
      rx_elecidle: 'TxElecIdle',
      tx_data: 'RxData',
      tx_datak: 'RxDataK',
      tx_elecidle: 'RxElecIdle',
      tx_valid: 'RxValid',
    };
    const sent = (trace, from: string) =>
      eventRows(trace)
        .filter(({ side }) => side === from)
        .map(({ summary }) => summary);
    const [swapped, straight] = [await openWith(pipeVcd(session().wire), signals), await openLink(session())];
    expect([sent(swapped, 'rx'), sent(swapped, 'tx')]).toEqual([sent(straight, 'tx'), sent(straight, 'rx')]);
  });

  it.each([
    [[...RX, '32 e phy2_rx_data'], {}, 'rx_data could be top.rx_data, top.phy2_rx_data'],
    [[RX[0]], {}, 'needs its K flags'],
    [RX, { rx_data: 'nothing' }, 'there is no signal "nothing"'],
    [RX, { rx_date: 'rx_data' }, '"rx_date" is not a role'],
    [RX, { clock_mhz: 'fast' }, 'clock_mhz is "fast"'],
  ])('refuses to guess: %j %j', async (signals, choices, message) => {
    await expect(openWith(header('1ns', ...signals) + '#0\n', choices)).rejects.toThrow(message);
  });

  it.each([
    ['real time', '1 ns', 8, 0],
    ['a tick for each sample', '1ps', 1, 1],
  ])('repeats words that stand still without a clock, in %s', async (_, timescale, step, warnings) => {
    const trace = await openBytes(header(timescale, ...RX) + unclocked(step));
    expect(packetRows(trace)).toMatchObject([
      { summary: 'LCRD_A', duration: 16 },
      { time: 16, summary: 'Idle 12 symbols' },
    ]);
    expect(trace.facts.warnings).toHaveLength(warnings);
  });

  it('skips words that are not valid or not known', async () => {
    const words = ['bx d bx k 1v', `${binary(0xf7fefefe)} d b1111 k`, '0v', `${binary(0xa080a080)} d b0 k 1v`, ''];
    const changes = words.map((word, at) => `#${at * 8} 1c ${word}\n#${at * 8 + 4} 0c\n`).join('');
    expect(
      summaries(await openBytes(header('1ns', ...RX, '1 v rx_valid', '1 c pclk', '1 s sys_clk') + changes)),
    ).toEqual(['LCRD_A']);
  });

  it('sees LFPS that a powered-down PHY sends', async () => {
    const changes = '#0 1e b01 p\n#2000 0e\n#3000 1e\n#9000\n';
    expect(summaries(await openBytes(header('1ns', '1 e tx_elecidle', '2 p powerdown') + changes))).toEqual([
      'LFPS Polling, 1 µs',
    ]);
  });

  it.each([
    ['#3', 'time goes back'],
    ['b1 q', 'no signal has the code "q"'],
    ['b12 d', '"12" is not a binary value'],
    ['a0', '"a0" is neither a time nor a change'],
    ['$comment\n#48 b1 d\n', '"$comment" has no $end'],
    ['#4x', '"#4x" is not a time'],
    ['b1010', 'ends in the middle of a value'],
  ])('keeps what comes before %s, and gives its offset', async (damage, cause) => {
    const sound = header('1ns', ...RX) + unclocked(8).replace('#40\n', '');
    const trace = await openBytes(sound + damage);
    expect(summaries(trace)).toEqual(['LCRD_A']);
    expect(trace.facts.warnings[0]).toContain(`offset ${sound.length}`);
    expect(trace.facts.warnings[0]).toContain(cause);
  });

  it('refuses a file that ends among its definitions', async () => {
    await expect(openBytes(header('1ns', ...RX).slice(0, 70))).rejects.toThrow('ends before $enddefinitions');
  });
});
