/** The parameters of each method. An unknown one is an error, since ignoring it could change a verdict. */
import { JSONRPCErrorCode, JSONRPCErrorException } from 'json-rpc-2.0';
import * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';
import { messageOf } from '../../common/errors.ts';
import { fromJsonValue } from '../json-values.ts';

z.config(english());

const name = z.string().check(z.minLength(1));
const names = z.optional(z.array(name));
const id = z.int();

const scriptValue = z.transform((value: unknown, context) => {
  try {
    return fromJsonValue(value);
  } catch (error) {
    context.issues.push({ code: 'custom', message: messageOf(error), input: value });
    return z.NEVER;
  }
});

const loadOptions = { includeFolders: names, strict: z.optional(z.boolean()) };

export const OPEN_TRACE = z.strictObject({
  path: name.check(z.refine((path) => path !== '-', 'standard input carries the requests')),
  signals: z.optional(z.record(name, z.string())),
});
export const TRACE = z.strictObject({ trace: id });
export const ENGINE = z.strictObject({ engine: id });
export const LIST_SCRIPTS = z.strictObject({ folders: names });
export const CHECK_SCRIPT = z.strictObject({ script: name, ...loadOptions });
export const GET_VARIABLE = z.strictObject({ engine: id, name });
export const SET_VARIABLE = z.strictObject({ engine: id, name, value: scriptValue });
export const NEW_ENGINE = z.strictObject({
  trace: id,
  script: name,
  tag: z.optional(z.int()),
  globals: z.optional(z.record(name, scriptValue)),
  answers: z.optional(z.array(z.string())),
  timeoutSeconds: z.optional(z.number().check(z.positive())),
  outputFolder: z.optional(name),
  allowedFolders: names,
  decoders: names,
  ...loadOptions,
});

export type NewEngine = z.output<typeof NEW_ENGINE>;

export function parse<Schema extends z.ZodMiniType>(schema: Schema, params: unknown): z.output<Schema> {
  const { success, data, error } = schema.safeParse(params ?? {});
  if (success) return data;
  const faults = error.issues.map(({ path, message }) => `${path.join('.') || 'params'}: ${message}`);
  throw new JSONRPCErrorException(faults.join('; '), JSONRPCErrorCode.InvalidParams);
}
