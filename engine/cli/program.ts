/** The commands and their options. A command's code is loaded only when it is chosen, which keeps start-up short. */
import { Command, Option } from 'commander';
import { version } from '../../package.json';
import { EXPORT_FORMATS } from '../export/export-types.ts';
import { printable } from '../report/printable.ts';
import { DEFAULT_MEMORY_LIMIT_MIB, DEFAULT_OUTPUT_LIMIT_MIB } from '../runner/limits.ts';
import { ExitStatus } from './exit-status.ts';
import {
  assignments,
  parseCount,
  parseEndpoint,
  parseLevel,
  parseNumber,
  parseSeconds,
  parseShard,
  repeated,
} from './option-values.ts';
import { stdout } from './terminal/streams.ts';

const TRACE = 'a capture file, or - for standard input';
const SCRIPT = 'a script file, a folder of scripts or a library name';

const json = (): Option => new Option('--json', 'print one JSON document and nothing else');
const strict = (): Option => new Option('--strict', 'treat warnings as errors');
const include = (): Option => new Option('-I, --include <dir>', 'look for includes here too').argParser(repeated);
const signal = (): Option =>
  new Option('--signal <role=name>', 'choose the signal of a VCD file that has this role').argParser(assignments);
const decoder = (): Option =>
  new Option('--decoder <file>', 'also decode with this .dec file, or folder of them').argParser(repeated);

/** Resolves to the exit status. */
export async function runProgram(args: string[]): Promise<number> {
  let status: number = ExitStatus.Error;
  const program = new Command('busproof')
    .description('Runs verification scripts over recorded USB traffic.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.post(text), outputError: (text, write) => write(printable(text)) })
    .showHelpAfterError('(add --help for usage)')
    .addHelpText('afterAll', '\nExit status: 0 nothing failed, 1 a script FAILED, 2 an error.');

  program
    .command('run')
    .description('run scripts over traces; with no script, the standard checks')
    .argument('<trace...>', TRACE)
    .option('-s, --script <script>', SCRIPT, repeated)
    .addOption(json())
    .option('--junit <file>', 'write a JUnit XML report')
    .option('--html <file>', 'write a self-contained HTML report')
    .option('--set <name=value>', 'set a global in every script that has it', assignments)
    .option('--answer <text>', 'answer the next MsgBox or InputBox', repeated)
    .option('--out-dir <dir>', 'where the files of scripts go (default: the current folder)')
    .option('--allow-write <dir>', 'let scripts write in this folder too', repeated)
    .addOption(include())
    .addOption(decoder())
    .addOption(signal())
    .option('--timeout <seconds>', 'end a script that runs for longer', parseSeconds)
    .option('--max-memory <MiB>', 'end a script that needs more', parseCount, DEFAULT_MEMORY_LIMIT_MIB)
    .option('--max-output <MiB>', 'end a script that prints and marks more', parseCount, DEFAULT_OUTPUT_LIMIT_MIB)
    .option('-j, --jobs <n>', 'scripts to run at once (default: one for each processor)', parseCount)
    .option('--shard <i/n>', 'do only part i of n, counted from 1', parseShard)
    .addOption(strict())
    .addOption(new Option('-v, --verbose', 'show the output of checks that passed too').conflicts('quiet'))
    .option('-q, --quiet', 'show verdicts, warnings and errors, but no script output')
    .action(async (traces, options) => void (status = await (await import('./commands/run.ts')).run(traces, options)));

  program
    .command('check')
    .description('compile scripts without running them')
    .argument('<script...>', SCRIPT)
    .addOption(include())
    .addOption(strict())
    .addOption(json())
    .action(async (scripts, options) => void (status = (await import('./commands/check.ts')).check(scripts, options)));

  program
    .command('info')
    .description("show a trace's format, duration, event counts, devices and warnings")
    .argument('<trace>', TRACE)
    .addOption(signal())
    .addOption(json())
    .action(async (trace, options) => void (status = await (await import('./commands/info.ts')).info(trace, options)));

  program
    .command('list')
    .description('list the script library')
    .argument('[folder...]', 'folders of your own scripts to list as well')
    .addOption(json())
    .action(async (folders, options) => void (status = (await import('./commands/list.ts')).list(folders, options)));

  program
    .command('export')
    .description("write a trace as pcapng, CSV or JSON lines, or an endpoint's payload")
    .argument('<trace>', TRACE)
    .requiredOption('-o, --output <file>', 'the file to write, or - for standard output')
    .addOption(new Option('--format <format>', "the default follows the file's extension").choices(EXPORT_FORMATS))
    .option('--level <level>', 'packet, transaction, split or transfer (default: the lowest there is)', parseLevel)
    .option('--filter <expression>', 'keep the events of that level for which this script expression is true')
    .option('--endpoint <endpoint>', 'write the raw payload of this endpoint, such as 0x81 or 1in', parseEndpoint)
    .option('--address <n>', "that endpoint's device, where several have it", parseNumber)
    .option('--bus <n>', "that endpoint's bus", parseNumber)
    .addOption(decoder())
    .addOption(signal())
    .action(
      async (trace, options) =>
        void (status = await (await import('./commands/export.ts')).exportCommand(trace, options)),
    );

  program
    .command('serve')
    .description('automation: JSON-RPC 2.0 on standard input and output, one message a line')
    .action(async () => void (status = await (await import('./commands/serve.ts')).serve()));

  program
    .command('open')
    .description('start the desktop app')
    .argument('[trace]', 'a capture file')
    .action(async (trace) => void (status = await (await import('./commands/open.ts')).open(trace)));

  await program.parseAsync(args, { from: 'user' });
  return status;
}
