/** `npm run bench [-- JOB...]`: prints a Markdown table, and fails if a target is missed. */
import { spawnSync } from 'node:child_process';
import { cpus, totalmem, type } from 'node:os';
import { runMain, SetupError } from '../commands.mjs';
import { Inputs } from './inputs.ts';
import type { Figure, Job } from './job.ts';
import { PACKETS, PAYLOADS, USBMON } from './jobs/against-tshark.ts';
import { APP } from './jobs/app.ts';
import { LANGUAGE } from './jobs/language.ts';
import { BATCH, FLOOD, LARGE_FILE, SCALE } from './jobs/scale.ts';

const JOBS: readonly Job[] = [PACKETS, PAYLOADS, USBMON, LANGUAGE, FLOOD, BATCH, SCALE, LARGE_FILE, APP];
const NEED_TSHARK: readonly Job[] = [PACKETS, PAYLOADS, USBMON];

function chooseJobs(names: string[]): readonly Job[] {
  const unknown = names.find((name) => !JOBS.some((job) => job.name === name));
  if (unknown)
    throw new SetupError(`There is no job "${unknown}". The jobs are ${JOBS.map(({ name }) => name).join(', ')}.`);
  return names.length === 0 ? JOBS : JOBS.filter(({ name }) => names.includes(name));
}

function rowOf({ name, value, unit, basis, target }: Figure): string {
  if (Number.isNaN(value)) return `| ${name} | not measured | needs GNU time | |`;
  const verdict = target ? `${target.text}${target.isMet(value) ? '' : ': **missed**'}` : '';
  return `| ${name} | ${value.toFixed(value < 1 ? 2 : 1)}${unit} | ${basis} | ${verdict} |`;
}

await runMain(async () => {
  const jobs = chooseJobs(process.argv.slice(2));
  const tshark = /\d+\.\d+\.\d+/.exec(String(spawnSync('tshark', ['--version']).stdout))?.[0];
  if (!tshark && jobs.some((job) => NEED_TSHARK.includes(job))) {
    throw new SetupError(
      `Install tshark, or name only jobs other than ${NEED_TSHARK.map(({ name }) => name).join(', ')}.`,
    );
  }
  const inputs = new Inputs();
  process.on('exit', () => inputs.remove());
  process.on('SIGINT', () => process.exit(130));

  const machine = `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 1024 ** 3)} GiB, ${type()}`;
  console.log(`${machine}; Node ${process.versions.node}; tshark ${tshark ?? 'absent'}.`);
  console.log(`Packets: ${inputs.hasRealHub ? 'hub.pcap, repeated' : 'synthesized, as hub.pcap is absent'}.\n`);
  console.log('| Job | Result | Medians of three | Target |\n| --- | --- | --- | --- |');
  for (const job of jobs) {
    for (const figure of await job.run(inputs)) {
      console.log(rowOf(figure));
      if (!Number.isNaN(figure.value) && figure.target?.isMet(figure.value) === false) process.exitCode = 1;
    }
  }
});
