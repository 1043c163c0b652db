#!/usr/bin/env node
import { CommanderError } from 'commander';
import { messageOf } from '../common/errors.ts';
import { ExitStatus } from './exit-status.ts';
import { runProgram } from './program.ts';
import { complain, isClosedPipe, stdout } from './terminal/streams.ts';

process.on('uncaughtException', (error) => {
  complain(`Internal error: ${messageOf(error)}`);
  process.exit(ExitStatus.Error);
});

// Until a command has given its own status, nothing that ends the process may look like a pass.
process.exitCode = ExitStatus.Error;
void main(process.argv.slice(2)).then((status) => process.exit(status));

async function main(args: string[]): Promise<number> {
  const status = await runProgram(args).catch((error) => explain(error, args));
  await stdout.flushed();
  if (stdout.failure === undefined) return status;
  if (!isClosedPipe(stdout.failure)) complain(stdout.failure.message);
  return ExitStatus.Error;
}

function explain(error: unknown, args: string[]): ExitStatus {
  if (error instanceof CommanderError && error.exitCode === 0) return ExitStatus.Success;
  if (error === stdout.failure) return ExitStatus.Error;
  // Commander has already said what is wrong.
  if (!(error instanceof CommanderError)) complain(messageOf(error));
  if (args.includes('--json') && !stdout.isUsed) {
    const errors = [{ message: messageOf(error) }];
    stdout.post(`${JSON.stringify(args[0] === 'run' ? { runs: [], errors } : { errors })}\n`);
  }
  return ExitStatus.Error;
}
