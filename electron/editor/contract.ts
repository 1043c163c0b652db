import { z } from 'zod';
import type { TextFormat } from '../../engine/csl/source/encoding.ts';
import { filePath, request } from '../ipc/request.ts';
import { isSourceFile } from '../library/contract.ts';

export const sourcePath = filePath.refine(isSourceFile, 'Only scripts, includes and decoders can be edited.');

const textFormat = z.object({
  encoding: z.enum(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252']),
  bom: z.boolean(),
  lineEnd: z.enum(['\n', '\r\n', '\r']),
  mixedLineEnds: z.boolean(),
  trailer: z.array(z.int().min(0).max(255)).readonly(),
}) satisfies z.ZodType<TextFormat>;

/** The editor's text for a file. `stamp` identifies the bytes on disk from which that text descends. */
export const draftShape = z.object({
  path: sourcePath,
  text: z.string(),
  format: textFormat,
  stamp: z.string().max(100),
});
export type Draft = z.output<typeof draftShape>;

/** Its `path` has links resolved, so that one file never gets two tabs. */
export interface SourceText extends Draft {
  isShipped: boolean;
}

export type SaveResult =
  { outcome: 'saved'; stamp: string } | { outcome: 'changedOnDisk' } | { outcome: 'unencodable'; reason: string };

export const editorRequests = {
  /** Gives nothing if there is no such file. */
  'editor.read': request(sourcePath).returns<SourceText | undefined>(),
  'editor.save': request(draftShape.extend({ overwrite: z.boolean() })).returns<SaveResult>(),
  /** Asks for another name for this file. Gives nothing if that was cancelled. */
  'editor.choosePath': request(sourcePath).returns<string | undefined>(),
  /** These files, and no others, raise `editor.changedOnDisk`. */
  'editor.watch': request(z.array(sourcePath).max(10_000)).returns(),
  'editor.keepDraft': request(draftShape).returns(),
  'editor.dropDraft': request(sourcePath).returns(),
  /** The drafts that the last session left behind. */
  'editor.recover': request(z.void()).returns<{ drafts: Draft[]; problems: string[] }>(),
  /** Pastes into whatever has the focus. The page itself may not read the clipboard. */
  'editor.paste': request(z.void()).returns(),
};

export interface EditorEvents {
  'editor.changedOnDisk': string;
}
