/** Builds docs/reference.md from the catalogue and the stock includes. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRIMITIVES } from '../../csl/catalogue/primitives.ts';
import type { FunctionDeclaration } from '../../csl/catalogue/declarations.ts';
import { catalogueOf, FAMILIES } from '../catalogue/catalogue.ts';
import type { Family } from '../catalogue/family.ts';
import { UNSUPPORTED } from '../catalogue/unsupported.ts';
import { stockConstants } from '../stock-constants.ts';
import { stockFolder } from '../stock-folder.ts';

export const REFRESH_COMMAND = 'npm test -- unit engine/vse/catalogue -u';

const INTRODUCTION = `# Script reference

Every name that a script can use. [Writing scripts](scripting.md) shows how they fit together. A parameter in
\`[brackets]\` may be left out. A function with no stated result gives null, and so does one that is given an argument
that it cannot use.

This page is generated from \`engine/vse/catalogue\` and the stock includes by \`${REFRESH_COMMAND}\`.`;

/** The functions of a stock include that have a comment directly above them. Those named VS_ are internal. */
export function includeFunctions(...files: string[]) {
  const text = files.map((file) => readFileSync(join(stockFolder(), file), 'utf8')).join('\n');
  return [...text.matchAll(/^(?:# (.*)\r?\n)?((?!VS_)\w+)\((.*)\)/gm)].map(([, doc = '', name, parameters]) => ({
    name,
    doc,
    signature: `${name}(${parameters})`,
  }));
}

const code = (text: string | number) => `\`${text}\``;

function table(headings: string[], rows: string[][]): string[] {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return rows.length === 0 ? [] : [[headings, headings.map(() => '---'), ...rows].map(line).join('\n')];
}

function functionTable(functions: readonly FunctionDeclaration[]): string[] {
  const rows = functions.map(({ name, parameters, doc }) => {
    const list = parameters.map((one) => (one.rest ? `${one.name}…` : one.optional ? `[${one.name}]` : one.name));
    return [code(`${name}(${list.join(', ')})`), doc];
  });
  return table(['Function', 'Meaning'], rows);
}

function familySection(family: Family): string[] {
  const { functions, constants, inMembers } = catalogueOf([family]);
  return [
    `## ${family.title}`,
    ...(family.introduction ? [family.introduction] : []),
    ...functionTable(functions),
    ...table(
      ['Member', 'Meaning'],
      inMembers.map(({ name, doc }) => [code(`in.${name}`), doc]),
    ),
    ...table(
      ['Constant', 'Value', 'Meaning'],
      constants.map(({ name, value, doc }) => [code(name), String(value), doc]),
    ),
  ];
}

function stockConstantsSection(): string[] {
  const constants = stockConstants();
  const groups = [...new Set(constants.map(({ doc }) => doc))].map((doc) => {
    const isHex = /PIDs|Bits/.test(doc);
    const shown = (value: number) => (isHex ? `0x${value.toString(16).toUpperCase()}` : value);
    const entries = constants
      .filter((one) => one.doc === doc)
      .map(({ name, value }) => `${code(name)} ${shown(Number(value))}`);
    return `**${doc}** ${entries.join(', ')}`;
  });
  return ['## VS_constants.inc', 'Included by `VSTools.inc`.', ...groups];
}

function includeSection(title: string, introduction: string, ...files: string[]): string[] {
  const rows = includeFunctions(...files).map(({ signature, doc }) => [code(signature), doc]);
  return [`## ${title}`, introduction, ...table(['Function', 'Meaning'], rows)];
}

function unsupportedSection(): string[] {
  const items = UNSUPPORTED.map((family) => {
    const { functions, constants, inMembers } = catalogueOf([family]);
    const names = [...functions.map(({ name }) => `${name}()`), ...inMembers.map(({ name }) => `in.${name}`)];
    return `- **${family.title}:** ${[...names, ...constants.map(({ name }) => name)].map(code).join(', ')}`;
  });
  const introduction = 'A script that uses one of these loads and draws a warning. Functions and members give null.';
  return ['## Unsupported features', introduction, items.join('\n')];
}

export function referencePage(): string {
  return [
    INTRODUCTION,
    ...FAMILIES.filter((family) => !family.unsupported).flatMap(familySection),
    '## Functions of the language',
    ...functionTable(PRIMITIVES),
    ...includeSection(
      'VSTools.inc',
      'It also defines the globals `State` (0), `StartScript` (1), `str` and `val`. A function that reports one kind of event is silent for the others.',
      'VSTools.inc',
      'VS_names.inc',
      'VS_reports.inc',
    ),
    ...stockConstantsSection(),
    ...includeSection(
      'html.inc',
      'These write text as it is, so pass text from a trace through `ConvertToHTML`.',
      'html.inc',
    ),
    ...unsupportedSection(),
  ].join('\n\n');
}
