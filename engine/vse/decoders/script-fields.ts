/** GetDecodedScriptField and GetHexScriptField. */
import { hex } from '../../common/number-text.ts';
import { ScriptError } from '../../csl/runtime/script-error.ts';
import { Raw, type Value } from '../../csl/values/value.ts';
import { Level, TransferFlag } from '../../trace/vocabulary.ts';
import { decodeTransfer } from '../../usb/classes/decode-transfer.ts';
import { fieldsNamed } from '../../usb/classes/layout.ts';
import type { Field } from '../../usb/field.ts';
import { refuse } from '../builtins/arguments.ts';
import { type EventContext, implement } from '../builtins/implementation.ts';
import { SCRIPT_FIELDS } from '../catalogue/script-fields.ts';
import { describeProblem, TransferDecoder } from './transfer-decoder.ts';

export const NOT_A_TRANSFER = 'not-a-transfer';

type Context = EventContext & { readonly scriptPath?: string; readonly isTimed?: boolean };

export const scriptFields = implement(SCRIPT_FIELDS, (context: Context) => {
  const { trace, event } = context;
  let decoder: TransferDecoder | undefined;
  let reported = 0;

  const current = event.memoise((_, index) => {
    decoder ??= new TransferDecoder(trace, {
      ...context.settings,
      scriptPath: context.scriptPath,
      isTimed: context.isTimed,
      poll: () => context.poll(),
    });
    const added = decoder.addedFields(index, (problem) => {
      throw new ScriptError(`A decoder failed: ${problem}`, 'decoder-failed');
    });
    for (; reported < decoder.diagnostics.length; reported++) {
      context.warn(`decoder-${reported}`, describeProblem(decoder.diagnostics[reported]));
    }
    const decoded = decodeTransfer(trace, index);
    return { decoded, fields: [...added.flatMap(({ children = [] }) => children), ...decoded.fields] };
  });

  function find(caller: string, name: Value, occurrence: Value): Field | undefined {
    if (typeof name !== 'string') return refuse(context, caller, 'the name of a field', name) ?? undefined;
    if (occurrence !== null && typeof occurrence !== 'number')
      return refuse(context, caller, 'an integer after the name', occurrence) ?? undefined;
    if (event.level !== Level.Transfer) {
      const advice = context.scriptPath === undefined ? '' : ' Send them with SendLevel(_XFER).';
      context.warn(NOT_A_TRANSFER, `${caller} finds fields only in transfers.${advice}`);
      return undefined;
    }
    const fields = current()?.fields ?? [];
    const found = fieldsNamed(fields, name);
    const field = (found.length > 0 ? found : underOtherName(fields, name))[occurrence ?? 0] as Field | undefined;
    // A broken decoder might have had the field, and a script could pass on its absence.
    const failure = decoder?.failures.find(({ isNamed }) => isNamed || !field);
    if (failure)
      throw new ScriptError(
        `"${name}" cannot be looked up, as a decoder has an error: ${failure.problem}`,
        'decoder-failed',
      );
    if (!field && event.transfers.flags[event.row] & TransferFlag.DataMissing) {
      context.warn(
        'missing-bytes',
        `The capture holds only part of transfer ${event.index}, so the field "${name}" may be missed.`,
      );
    }
    return field;
  }

  function rawValue({ name, value, bitOffset, bitLength = 0 }: Field): Value {
    if (value !== undefined) return value | 0;
    if (bitOffset !== undefined) {
      const bytes = current()?.decoded.bytes.subarray(bitOffset >> 3, Math.ceil((bitOffset + bitLength) / 8));
      if (bytes?.length) return new Raw(bytes);
    }
    context.warn('field-without-value', `The field "${name}" has text only, or its bytes are not in the trace.`);
    return null;
  }

  return {
    functions: {
      GetDecodedScriptField: (name, occurrence) => find('GetDecodedScriptField', name, occurrence)?.text ?? '',
      GetHexScriptField: (name, occurrence) => {
        const field = find('GetHexScriptField', name, occurrence);
        return field ? rawValue(field) : null;
      },
    },
  };
});

/** The vendor's decoders call bmRequestType `bReqType`, and add `*` to the name of a field that is wrong. */
function underOtherName(fields: readonly Field[], name: string): Field[] {
  if (name === 'bReqType')
    return fieldsNamed(fields, 'bmRequestType').map((field) => ({ ...field, text: hex(field.value ?? 0, 4) }));
  if (!name.endsWith('*')) return fieldsNamed(fields, `${name}*`);
  return fieldsNamed(fields, name.slice(0, -1)).filter(({ problem }) => problem);
}
