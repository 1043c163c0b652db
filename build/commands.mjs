import { spawn, spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

/** A set-up step that failed for a reason the user can act on; shown without a stack trace. */
export class SetupError extends Error {}

/**
 * Progress goes to standard error, which leaves standard output to the command being set up.
 * @param {string} message
 */
export function announce(message) {
  process.stderr.write(`busproof: ${message}\n`);
}

/**
 * Runs a set-up command to its end, and shows its output only if it fails.
 * @param {string} command @param {string[]} args @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {string} its standard output
 */
export function runQuietly(command, args, options) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { maxBuffer: 1 << 28, ...options });
  if (status === 0) return String(stdout);
  throw new SetupError(`\`${[command, ...args].join(' ')}\` failed:\n${error?.message ?? `${stdout}${stderr}`.trim()}`);
}

/** @param {string[]} args @param {string} cwd */
export function runNpm(args, cwd) {
  // What an outer npm exports (its prefix, --global, --silent) must not steer this one.
  const steering = /^npm_config_(prefix|local_prefix|global|loglevel|omit|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !steering.test(name)));
  // On Windows npm is a batch file, which only a shell can start.
  if (process.platform !== 'win32') return runQuietly('npm', args, { cwd, env });
  return runQuietly(['npm', ...args.map((arg) => `"${arg}"`)].join(' '), [], { cwd, env, shell: true });
}

/**
 * Runs a program on the user's terminal.
 * @param {string} command @param {string[]} args @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>} its exit status
 */
export function runInTerminal(command, args, options) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { stdio: 'inherit', ...options });
    // Being told to end means that no later step may start, either.
    const passOn = () => child.once('exit', () => process.kill(process.pid, 'SIGTERM')).kill();
    process.on('SIGTERM', passOn);
    child.on('error', (error) => reject(new SetupError(`cannot start ${command}: ${error.message}`)));
    child.on('exit', (status) => {
      process.off('SIGTERM', passOn);
      resolve(status ?? 1);
    });
  });
}

/**
 * npm runs scripts in the package's folder, but the user's paths are relative to where they typed the command.
 * @param {string} script
 */
export function returnToUsersFolder(script) {
  if (process.env.npm_lifecycle_event === script && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
}

/** @param {string} program */
export function isOnPath(program) {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/**
 * Runs an entry script, whose result becomes the exit status.
 * @param {() => Promise<number | void>} main
 */
export async function runMain(main) {
  try {
    process.exitCode = (await main()) ?? process.exitCode;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    announce(error.message);
    process.exitCode = 2;
  }
}
