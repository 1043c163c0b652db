/**
 * A vitest set-up file. After each test that passes, it runs that test again with one name broken at a time: a function
 * does nothing and gives null, a member is null, a constant has another value. Each name whose breaking makes a test
 * fail is appended to the file that `NOTICED_NAMES_FILE` names.
 */
import { appendFileSync, readFileSync } from 'node:fs';
import { afterEach, beforeEach, TestRunner, vi } from 'vitest';
import { Linker } from '../../csl/runtime/linker.ts';
import { RunState } from '../../csl/runtime/run-state.ts';
import { displayName } from '../../csl/syntax/name-problems.ts';
import { CATALOGUE } from '../catalogue/catalogue.ts';
import { WORKING_NAMES } from './names.ts';

// Only tests that run on every machine count.
vi.mock(import('../../testing/captures.ts'), async (real) => ({
  ...(await real()),
  hasCaptures: false,
}));
vi.mock(import('../../testing/programs.ts'), async (real) => ({ ...(await real()), hasTshark: false }));

const NOTICED_FILE = process.env.NOTICED_NAMES_FILE as string;
const CHANGED_BITS = 0x111;
/** A broken name can make a script loop for ever, which a test would notice too. */
const MOST_POLLS = 2000;

const used = new Set<string>();
let broken: string | undefined;
let polls = 0;

/** Makes a method note the name that it is asked for, and give `instead` while that name is broken. */
function intercept<Method extends 'builtin' | 'scriptFunction' | 'reader' | 'resolve' | 'callByName'>(
  method: Method,
  nameOf: (...args: Parameters<Linker[Method]>) => string,
  instead: ReturnType<Linker[Method]>,
): void {
  const real = Linker.prototype[method];
  function intercepted(this: Linker, ...args: Parameters<Linker[Method]>): unknown {
    const name = nameOf(...args);
    used.add(name);
    return name === broken ? instead : Reflect.apply(real, this, args);
  }
  Object.assign(Linker.prototype, { [method]: intercepted });
}

intercept(
  'builtin',
  (name) => `${name}()`,
  () => null,
);
intercept('scriptFunction', (name) => `${name}()`, { call: () => null });
intercept(
  'reader',
  (node) => displayName(node),
  () => null,
);
intercept('resolve', () => 'Resolve()', null);
intercept('callByName', () => 'Call()', null);

for (const constant of CATALOGUE.constants) {
  const value = constant.value as number;
  const get = (): number => {
    used.add(constant.name);
    return constant.name === broken ? value ^ CHANGED_BITS : value;
  };
  Object.defineProperty(constant, 'value', { get });
}

const { check } = RunState.prototype;
RunState.prototype.check = function (depth): void {
  if (broken !== undefined && ++polls > MOST_POLLS) throw new Error('The script does not end.');
  check.call(this, depth);
};

function namesLeft(): string[] {
  const noticed = new Set(readFileSync(NOTICED_FILE, 'utf8').split('\n'));
  return [...WORKING_NAMES].filter((name) => !noticed.has(name));
}

beforeEach(({ skip }) => skip(namesLeft().length === 0));

afterEach(async ({ task }) => {
  // The reference page shows every constant, but only a test that runs a script counts.
  const counts = task.result?.state === 'pass' && [...used].some((name) => name.endsWith('()'));
  const candidates = counts ? namesLeft().filter((name) => used.has(name)) : [];
  const fails = async (): Promise<boolean> => {
    polls = 0;
    try {
      await TestRunner.getTestFn(task)();
      return false;
    } catch {
      return true;
    }
  };
  // A test that cannot be run twice would seem to notice everything.
  for (broken of candidates.length > 0 && !(await fails()) ? candidates : []) {
    if (await fails()) appendFileSync(NOTICED_FILE, `${broken}\n`);
  }
  broken = undefined;
  used.clear();
});
