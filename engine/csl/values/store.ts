/**
 * Assignment to an element. Values are immutable as far as a script can tell, but one that only a single variable
 * refers to is changed in place. `store` marks what it makes as owned, by the variable or by the enclosing list, and
 * compiled code passes a value through `share` whenever it could gain a second reference.
 */
import { ScriptError } from '../runtime/script-error.ts';
import { element } from './operators.ts';
import { List, Raw, RowMap, typeName, type Value } from './value.ts';

/** The owner of a value that a variable holds. */
export const VARIABLE = {};

export function share(value: Value): Value {
  if (typeof value === 'object' && value !== null) value.owner = null;
  return value;
}

function checkedIndex(container: Value, index: Value): number {
  if (container instanceof RowMap) throw new ScriptError('A map cannot be changed.', 'bad-index');
  if (typeof index === 'number' && index >= 0) return index;
  const shown = typeof index === 'number' ? index : `type ${typeName(index)}`;
  throw new ScriptError(`Cannot assign to an element at an index of ${shown}.`, 'bad-index');
}

function ownedList(container: Value, owner: object): List {
  if (container instanceof List && container.owner === owner) return container;
  let list: List;
  if (container instanceof List) list = container.fork();
  else list = List.of(container instanceof Raw ? Array.from(container.bytes) : []);
  list.owner = owner;
  return list;
}

function storeByte(raw: Raw, index: number, byte: number, owner: object): Raw {
  const owned = raw.owner === owner;
  const appends = index === raw.length;
  const changed = appends ? raw.extended(1) : owned ? raw : new Raw(new Uint8Array(raw.bytes));
  changed.data[index] = byte;
  // An extended value shares its earlier bytes with the one that it came from.
  if (owned || !appends) changed.owner = owner;
  return changed;
}

/** The value that a variable holds after `variable[index] = value`. */
export function store(container: Value, index: Value, value: Value, owner: object = VARIABLE): Value {
  const position = checkedIndex(container, index);
  if (container instanceof Raw && typeof value === 'number' && value >>> 0 <= 0xff && position <= container.length) {
    return storeByte(container, position, value, owner);
  }
  const list = ownedList(container, owner);
  list.put(position, value);
  return list;
}

/** The same for `variable[i][j]... = value`. */
export function storeNested(
  container: Value,
  indexes: readonly Value[],
  value: Value,
  level = 0,
  owner: object = VARIABLE,
): Value {
  if (level === indexes.length - 1) return store(container, indexes[level], value, owner);
  const position = checkedIndex(container, indexes[level]);
  const list = ownedList(container, owner);
  const inner = element(list, position);
  const changed = storeNested(inner, indexes, value, level + 1, list);
  if (changed !== inner) list.put(position, changed);
  return list;
}
