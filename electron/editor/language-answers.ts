import { completionsAt } from '../../engine/csl/service/completion.ts';
import type { Cursor } from '../../engine/csl/service/cursor.ts';
import { hoverAt } from '../../engine/csl/service/hover.ts';
import { definitionAt, referencesAt } from '../../engine/csl/service/navigation.ts';
import { renameAt } from '../../engine/csl/service/rename.ts';
import { signatureAt } from '../../engine/csl/service/signature.ts';
import { foldsOf, outlineOf, stopLineFrom } from '../../engine/csl/service/structure.ts';
import { DECODER_CATALOGUE } from '../../engine/vse/catalogue/decoder-modules.ts';
import type { LanguageAnswer, LanguageQuestion, LanguageRequest } from './language-contract.ts';
import { Project } from './project.ts';

const SCRIPT_SETTINGS = /^DecoderDesc$/;
const DECODER_SETTINGS = /^(Usb[A-Z]\w*|(Module|Input|Output)Type|DecoderDesc)$/;

type Answers = {
  [Name in LanguageRequest]: (project: Project, question: LanguageQuestion<Name>) => LanguageAnswer<Name>;
};

const at = (project: Project, { file, line, column }: LanguageQuestion<'language.hover'>): Cursor =>
  project.cursor(file, line, column);

const ANSWERS: Answers = {
  'language.problems': (project) => project.problems(),
  'language.outline': (project, { file }) => outlineOf(project.parsed(file)),
  'language.folds': (project, { file }) => foldsOf(project.parsed(file)),
  'language.stopLine': (project, { file, line }) => stopLineFrom(project.parsed(file), line),
  'language.completions': (project, place) => completionsAt(at(project, place)),
  'language.signature': (project, place) => signatureAt(at(project, place)),
  'language.hover': (project, place) => hoverAt(at(project, place)),
  'language.definition': (project, place) => definitionAt(at(project, place)),
  'language.references': (project, place) => {
    const cursor = at(project, place);
    return referencesAt(cursor, project.neighbours(cursor, place.listedScripts));
  },
  'language.rename': (project, place) => {
    const cursor = at(project, place);
    const fixedNames = cursor.analysis.symbols.catalogue === DECODER_CATALOGUE ? DECODER_SETTINGS : SCRIPT_SETTINGS;
    return renameAt(cursor, { ...project.neighbours(cursor, place.listedScripts), fixedNames }, place.newName);
  },
};

export function answer<Name extends LanguageRequest>(
  name: Name,
  question: LanguageQuestion<Name>,
  includeFolders: string[],
): LanguageAnswer<Name> {
  const { openTexts } = question;
  return ANSWERS[name](new Project(Object.keys(openTexts), { unsavedTexts: openTexts, includeFolders }), question);
}
