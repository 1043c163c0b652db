/** The editor's questions about code. A thread answers them, since they follow includes across the disk. */
import { z } from 'zod';
import type { Completions } from '../../engine/csl/service/completion.ts';
import type { Hover } from '../../engine/csl/service/hover.ts';
import type { Rename } from '../../engine/csl/service/rename.ts';
import type { Signature } from '../../engine/csl/service/signature.ts';
import type { Fold, OutlineItem } from '../../engine/csl/service/structure.ts';
import type { SourceLocation } from '../../engine/csl/syntax/diagnostic.ts';
import type { Problem } from '../../engine/vse/check-script.ts';
import { request } from '../ipc/request.ts';
import { sourcePath } from './contract.ts';

const paths = z.array(sourcePath).max(10_000);
const workspace = z.object({ openTexts: z.record(sourcePath, z.string()) });
const inFile = workspace.extend({ file: sourcePath });
const atPlace = inFile.extend({ line: z.int().min(1), column: z.int().min(1) });
/** `listedScripts` are searched too, besides the open and the nearby ones. */
const acrossScripts = atPlace.extend({ listedScripts: paths });

export type PlacedProblem = Problem & Omit<SourceLocation, 'sourceLine'>;

export const languageRequests = {
  'language.problems': request(workspace).returns<PlacedProblem[]>(),
  'language.outline': request(inFile).returns<OutlineItem[]>(),
  'language.folds': request(inFile).returns<Fold[]>(),
  'language.stopLine': request(atPlace).returns<number | undefined>(),
  'language.completions': request(atPlace).returns<Completions>(),
  'language.signature': request(atPlace).returns<Signature | undefined>(),
  'language.hover': request(atPlace).returns<Hover | undefined>(),
  'language.definition': request(atPlace).returns<SourceLocation | undefined>(),
  'language.references': request(acrossScripts).returns<SourceLocation[]>(),
  'language.rename': request(acrossScripts.extend({ newName: z.string().max(1000).optional() })).returns<Rename>(),
};

export type LanguageRequest = keyof typeof languageRequests;
export type LanguageQuestion<Name extends LanguageRequest> = z.output<(typeof languageRequests)[Name]['schema']>;
export type LanguageAnswer<Name extends LanguageRequest> = (typeof languageRequests)[Name]['result'];
