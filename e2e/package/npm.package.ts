import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { runNpm, runQuietly } from '../../build/commands.mjs';
import { tool } from '../../build/dependencies.mjs';
import { ROOT } from '../../build/root.mjs';
import { samplePath } from '../fixtures/scripts.ts';
import { startElectronMirror } from './electron-mirror.ts';

const IS_THOROUGH = Boolean(process.env.BUSPROOF_TEST_THOROUGH);
const IS_SLOW = 'It installs from the registry. Set BUSPROOF_TEST_THOROUGH=1.';
const TRACE = 'my trace.pcapng';

const USE_OF_LIBRARY = `
import { Level, openTrace, type Verdict } from 'busproof';
void openTrace('${TRACE}').then(async (trace) => {
  const report = await trace.run('stalls');
  const verdict: Verdict = report.verdict;
  // @ts-expect-error This would pass if the types had decayed to any.
  const wrong: number = report.verdict;
  console.log(verdict, String(report.markers[0].level === Level.Packet));
  await trace.close();
});`;

let scratch: string;
let tarball: string | undefined;
test.beforeAll(() => void (scratch = realpathSync(mkdtempSync(join(tmpdir(), 'busproof-npm-')))));
test.afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

function packed() {
  if (!tarball) runNpm(['pack', '--pack-destination', scratch], ROOT);
  return (tarball ??= join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz'))!,
  ));
}

/** A user's project, with a trace in it and Busproof installed in it or under a prefix of its own. */
function install(source: string, isGlobal: boolean) {
  const cwd = mkdtempSync(join(scratch, 'my project '));
  writeFileSync(join(cwd, 'package.json'), '{}');
  copyFileSync(samplePath(), join(cwd, TRACE));
  const prefix = join(cwd, 'global');
  runNpm(['install', '--no-audit', ...(isGlobal ? ['--global', '--prefix', prefix] : []), source], cwd);
  const globalBin = process.platform === 'win32' ? prefix : join(prefix, 'bin');
  return { cwd, busproof: join(isGlobal ? globalBin : join(cwd, 'node_modules', '.bin'), 'busproof') };
}

for (const [origin, source] of [
  ['the tarball', packed],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
] as const) {
  for (const isGlobal of [false, true]) {
    test.describe(`installed ${isGlobal ? 'globally' : 'in a project'} from ${origin}`, () => {
      test.skip(source !== packed && !IS_THOROUGH, IS_SLOW);
      let cwd: string;
      let busproof: string;
      test.beforeAll(() => {
        test.setTimeout(600_000);
        ({ cwd, busproof } = install(source(), isGlobal));
      });

      test('busproof run has the standard checks and the script library', () => {
        const failedIn = (options: string) => {
          // Through a shell, because the command is a batch file on Windows.
          const command = `"${busproof}" run "${TRACE}" --json ${options}`;
          const { status, stdout, stderr } = spawnSync(command, { cwd, shell: true, encoding: 'utf8' });
          expect(status, stderr).toBe(1);
          const runs: { script: string; verdict: string }[] = JSON.parse(stdout).runs;
          return runs.filter(({ verdict }) => verdict === 'FAILED').map(({ script }) => script);
        };
        expect(failedIn('')).toEqual(['mass-storage']);
        expect(failedIn('-s stalls')).toEqual(['stalls']);
      });

      test('busproof open starts the app on a trace', async () => {
        test.skip(process.platform !== 'linux', 'Only on Linux can the environment move the user data.');
        const runtime = dirname(process.env.BUSPROOF_TEST_ELECTRON!);
        const env = { ...process.env, XDG_CONFIG_HOME: cwd, ELECTRON_OVERRIDE_DIST_PATH: runtime };
        const launcher = spawn(busproof, ['open', TRACE], { cwd, env, stdio: 'ignore' });
        const ended = once(launcher, 'exit');
        const state = join(cwd, 'Busproof', 'state.json');
        const recentTraces = () => existsSync(state) && JSON.parse(readFileSync(state, 'utf8')).recentTraces;
        try {
          await expect.poll(recentTraces, { timeout: 60_000, intervals: [200] }).toEqual([join(cwd, TRACE)]);
        } finally {
          launcher.kill();
          await ended;
        }
      });

      if (isGlobal) return;

      test('the library type-checks strictly, and runs as an ES module and as CommonJS', () => {
        for (const file of ['use.mts', 'use.cts']) writeFileSync(join(cwd, file), USE_OF_LIBRARY);
        const compilerOptions = { strict: true, module: 'node16', target: 'es2022', types: [], skipLibCheck: false };
        writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['use.*ts'] }));
        runQuietly(...tool('typescript', 'tsc', []), { cwd });
        for (const file of ['use.mjs', 'use.cjs']) {
          expect(runQuietly(process.execPath, [file], { cwd })).toBe('FAILED true\n');
        }
      });

      test('it brings its licences, and neither tests nor dependencies', () => {
        expect(readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['busproof']);
        const files = readdirSync(join(cwd, 'node_modules', 'busproof'), { recursive: true, encoding: 'utf8' });
        expect(files).toContain(join('dist', 'licences', 'monaco-editor'));
        expect(files.filter((file) => /\.test\.|\btesting(?!\.md)|node_modules/.test(file))).toEqual([]);
      });
    });
  }
}

test('an installed package downloads the official Electron, once', async () => {
  test.skip(!IS_THOROUGH, IS_SLOW);
  test.skip(process.platform !== 'linux', 'The stand-in for Electron is a shell script.');
  const { cwd, busproof } = install(packed(), true);
  const mirror = await startElectronMirror(join(cwd, 'mirror'));
  const env = { ...process.env, ...mirror.env, XDG_CACHE_HOME: join(cwd, 'cache'), ELECTRON_OVERRIDE_DIST_PATH: '' };
  const open = () => promisify(execFile)(busproof, ['open', TRACE], { cwd, env, timeout: 100_000 });
  try {
    expect((await open()).stdout).toMatch(/^started with .*busproof\/ .*my trace\.pcapng$/m);
    expect((await open()).stderr).toBe('');
    expect(mirror.downloads).toEqual([expect.stringMatching(/^electron-v45\./)]);
  } finally {
    mirror.close();
  }
});
