import type { Field } from '../usb/field.ts';

/** What a decode finds wrong, such as a descriptor's length. The first finding stands for all of them in a row. */
export function flaggedFields(fields: Field[]): string[] {
  const [first, ...more] = problemsIn(fields);
  if (first === undefined) return [];
  return [more.length > 0 ? `${first} (and ${more.length} more)` : first];
}

function problemsIn(fields: Field[]): string[] {
  return fields.flatMap(({ name, problem, children = [] }) => [
    ...(problem ? [`Bad ${name}`] : []),
    ...problemsIn(children),
  ]);
}
