import { diagnose, type Diagnostic } from './diagnostic.ts';
import { LIMITS } from './limits.ts';
import { parseFile } from './parser.ts';
import { SourceFile } from './source-file.ts';
import type { FunctionDefinition, GlobalDefinition, Include, ParsedFile } from './tree.ts';

/** Where script text comes from. */
export interface SourceResolver {
  /** The file that an include names. Each file must always get the same path; the main script gets `script`. */
  find(name: string, includingFile: string, script: string): string | undefined;
  /** Throws an error whose message says why the file cannot be read. */
  read(path: string): string;
}

export interface ScriptInput {
  readonly file: string;
  /** Replaces the contents of `file`. */
  readonly text?: string;
  readonly resolver: SourceResolver;
}

export interface Located<T> {
  readonly source: SourceFile;
  readonly node: T;
}

export interface LoadedScript {
  /** The main script first. */
  readonly files: readonly ParsedFile[];
  /** In text order, as if each include's text stood in its place. */
  readonly definitions: readonly Located<GlobalDefinition | FunctionDefinition>[];
  /** The path that each include stands for. */
  readonly includes: ReadonlyMap<Include, string>;
  readonly diagnostics: readonly Diagnostic[];
  /** False if an error may have cost the script some definitions. */
  readonly complete: boolean;
}

/** The trees of the files parsed last, oldest first. A batch of scripts shares its includes, as do an editor's checks. */
const recent = new Map<string, ParsedFile>();
const MOST_RECALLED_FILES = 32;
const LONGEST_RECALLED_TEXT = 2 ** 18;

function parseOrRecall(path: string, text: string): ParsedFile {
  const known = recent.get(path);
  const parsed = known?.source.text === text ? known : parseFile(new SourceFile(path, text));
  recent.delete(path);
  if (text.length <= LONGEST_RECALLED_TEXT) recent.set(path, parsed);
  if (recent.size > MOST_RECALLED_FILES) recent.delete(recent.keys().next().value!);
  return parsed;
}

/** Parses a script and its includes, each file once. Never throws. */
export function loadScript({ file: script, text: scriptText, resolver }: ScriptInput): LoadedScript {
  const files: ParsedFile[] = [];
  const definitions: Located<GlobalDefinition | FunctionDefinition>[] = [];
  const includes = new Map<Include, string>();
  const diagnostics: Diagnostic[] = [];
  const seen = new Set([script]);
  let complete = true;

  function load(path: string, depth: number, fail: (code: string, message: string) => void, text?: string): void {
    try {
      text ??= resolver.read(path);
    } catch (error) {
      return fail('unreadable-file', `Cannot read "${path}": ${(error as Error).message}`);
    }
    const parsed = parseOrRecall(path, text);
    files.push(parsed);
    for (const diagnostic of parsed.diagnostics) diagnostics.push(diagnostic);
    complete &&= !parsed.damaged;
    for (const node of parsed.definitions) {
      if (node.kind === 'include') include(parsed.source, node, depth + 1);
      else definitions.push({ source: parsed.source, node });
    }
  }

  function include(source: SourceFile, node: Include, depth: number): void {
    const fail = failureAt(source, node.path);
    const path = resolver.find(node.path.text, source.path, script);
    if (path === undefined) {
      return fail('missing-include', `Cannot find "${node.path.text}" beside this file or in the include folders.`);
    }
    includes.set(node, path);
    if (seen.has(path)) return;
    if (depth > LIMITS.includeDepth) {
      return fail('limit', `Include depth exceeds the limit of ${LIMITS.includeDepth} files.`);
    }
    seen.add(path);
    load(path, depth, fail);
  }

  function failureAt(source: SourceFile, range = { start: 0, end: 0 }): (code: string, message: string) => void {
    return (code, message) => {
      complete = false;
      diagnostics.push(diagnose(source, range, { severity: 'error', code, message }));
    };
  }

  load(script, 0, failureAt(new SourceFile(script, '')), scriptText);
  return { files, definitions, includes, diagnostics, complete };
}
