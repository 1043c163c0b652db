import { PRIMITIVES } from '../../csl/catalogue/primitives.ts';
import { catalogueOf, FAMILIES } from '../catalogue/catalogue.ts';
import { includeFunctions } from './reference.ts';

export const STOCK_FUNCTIONS = includeFunctions('VSTools.inc', 'VS_names.inc', 'VS_reports.inc', 'html.inc');

const { functions, constants, inMembers } = catalogueOf(FAMILIES.filter((family) => !family.unsupported));

/** Every name that does something for a script, written as `Time()`, `_PKT` or `in.Pid`. */
export const WORKING_NAMES: ReadonlySet<string> = new Set([
  ...[...functions, ...PRIMITIVES, ...STOCK_FUNCTIONS]
    .filter(({ doc }) => !doc.startsWith('Silent:'))
    .map(({ name }) => `${name}()`),
  ...constants.map(({ name }) => name),
  ...inMembers.map(({ name }) => `in.${name}`),
]);
