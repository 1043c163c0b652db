import { readdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { realPathOf } from '../../engine/common/file-identity.ts';
import { type Cursor, cursorAt } from '../../engine/csl/service/cursor.ts';
import type { Neighbours } from '../../engine/csl/service/navigation.ts';
import type { Analysis } from '../../engine/csl/syntax/analyse.ts';
import { loadScript } from '../../engine/csl/syntax/load-script.ts';
import type { ParsedFile } from '../../engine/csl/syntax/tree.ts';
import { isDecoderFile } from '../../engine/vse/catalogue/decoder-modules.ts';
import { analyseFile, findProblems } from '../../engine/vse/check-script.ts';
import { scriptResolver } from '../../engine/vse/run/load-program.ts';
import type { LoadOptions } from '../../engine/vse/run-types.ts';
import { isScriptFile } from '../../engine/vse/script-library.ts';
import { stockFolder } from '../../engine/vse/stock-folder.ts';
import type { PlacedProblem } from './language-contract.ts';

/** Searching the folders around an include is too slow to do for each key that is pressed. */
const NEARBY_SEARCH_LASTS_MS = 5000;
const nearbyUsers = new Map<string, { user: string | undefined; foundAt: number }>();

const isProgram = (path: string): boolean => isScriptFile(path) || isDecoderFile(path);

/** The scripts and decoders beside a file and one folder up. */
function programsNear(path: string): string[] {
  return [...new Set([dirname(path), dirname(dirname(path))])].flatMap((folder) => {
    try {
      return readdirSync(folder)
        .filter(isProgram)
        .map((name) => realPathOf(join(folder, name)));
    } catch {
      return [];
    }
  });
}

/** The open files, as the editor has them, among the files on disk. */
export class Project {
  constructor(
    private readonly openPaths: string[],
    private readonly options: LoadOptions,
  ) {}

  /** Those of each open file, and for an open include those that a script which uses it has there. */
  problems(): PlacedProblem[] {
    const found = this.openPaths.flatMap((path) => {
      const user = isProgram(path) ? undefined : this.userOf(path);
      const own = findProblems(user ?? path, this.options).filter(({ file }) => user === undefined || file === path);
      return own.map(({ file = path, line = 1, column = 1, endLine = line, endColumn = column, ...problem }) => {
        return { ...problem, file, line, column, endLine, endColumn };
      });
    });
    return [...new Map(found.map((one) => [`${one.line} ${one.column} ${one.file} ${one.message}`, one])).values()];
  }

  parsed(path: string): ParsedFile {
    return this.cursor(path, 1, 1).file;
  }

  /** An include takes its names from a script that uses it. Without one, it is taken to follow VSTools.inc. */
  cursor(path: string, line: number, column: number): Cursor {
    const user = isProgram(path) ? path : this.userOf(path);
    const cursor = cursorAt(
      user === undefined ? this.analyseAlone(path) : analyseFile(user, this.options),
      path,
      line,
      column,
    );
    if (!cursor) throw new Error(`${path} cannot be read.`);
    return cursor;
  }

  /** The other scripts that may share files with the cursor's. */
  neighbours({ analysis }: Cursor, listed: string[]): Neighbours {
    const shipped = realPathOf(stockFolder()) + sep;
    const isShipped = (path: string): boolean => path.startsWith(shipped);
    const files = analysis.script.files.map(({ source }) => source.path);
    const includes = files.slice(1).filter((path) => !isShipped(path));
    const candidates =
      includes.length === 0
        ? this.openPaths
        : [...this.openPaths, ...listed.map(realPathOf), ...includes.flatMap(programsNear)];
    const others = [...new Set(candidates)].filter((path) => isProgram(path) && path !== files[0] && !isShipped(path));
    return { scripts: others.map((path) => analyseFile(path, this.options)), isShipped };
  }

  private userOf(include: string): string | undefined {
    const resolver = scriptResolver(this.options);
    const usesIt = (file: string): boolean => [...loadScript({ file, resolver }).includes.values()].includes(include);
    const open = this.openPaths.filter(isProgram).find(usesIt);
    if (open !== undefined) return open;
    const known = nearbyUsers.get(include);
    const isFresh = known && Date.now() - known.foundAt < NEARBY_SEARCH_LASTS_MS;
    if (isFresh && (known.user === undefined || usesIt(known.user))) return known.user;
    const user = programsNear(include).find(usesIt);
    nearbyUsers.set(include, { user, foundAt: Date.now() });
    return user;
  }

  private analyseAlone(include: string): Analysis {
    const script = `${include}.pevs`;
    const unsavedTexts = { ...this.options.unsavedTexts, [script]: `%include "VSTools.inc"\n%include "${include}"` };
    return analyseFile(script, { ...this.options, unsavedTexts });
  }
}
