/** A second, naive implementation of the language, which shares no code with the compiler or its run time. */

export type Term =
  | { kind: 'literal'; value: Plain }
  | { kind: 'variable'; name: string }
  | { kind: 'list'; items: Term[] }
  | { kind: 'unary'; operator: string; operand: Term }
  | { kind: 'binary'; operator: string; left: Term; right: Term }
  | { kind: 'index'; object: Term; index: Term }
  | { kind: 'assign'; name: string; path: number[]; operator: string; value: Term }
  | { kind: 'postfix'; name: string; operator: '+' | '-' }
  | { kind: 'select'; condition: Term; yes: Term; no: Term }
  | { kind: 'repeat'; times: number; body: Term[] }
  /** Calls `SetG(value) { old = g; g = value; return old; }`. */
  | { kind: 'swap'; value: Term };

export type Plain = number | string | null | Uint8Array | Plain[];

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].map((row) => row.split(' '));
export const BINARY_OPERATORS = LEVELS.flat();
const TIGHTEST = LEVELS.length + 1;

export function show(value: Plain): string {
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (value instanceof Uint8Array) return `'${Buffer.from(value).toString('hex').toUpperCase()}'`;
  return JSON.stringify(value);
}

/** Script text with no more brackets than precedence calls for. */
export function print(term: Term, least = -1, loops = 0): string {
  const inner = (part: Term, level = -1) => print(part, level, loops);
  const at = (level: number, text: string) => (level < least ? `(${text})` : text);
  switch (term.kind) {
    case 'literal':
      return typeof term.value === 'number' ? String(term.value >>> 0) : show(term.value);
    case 'variable':
      return term.name;
    case 'list':
      return `[${term.items.map((item) => inner(item)).join(', ')}]`;
    case 'unary':
      if (term.operator.length > 1) return `${term.operator}(${inner(term.operand)})`;
      return at(LEVELS.length, `${term.operator} ${inner(term.operand, LEVELS.length)}`);
    case 'binary': {
      const level = LEVELS.findIndex((row) => row.includes(term.operator));
      return at(level, `${inner(term.left, level)} ${term.operator} ${inner(term.right, level + 1)}`);
    }
    case 'index':
      return `${inner(term.object, TIGHTEST)}[${inner(term.index)}]`;
    case 'assign':
      return at(
        -1,
        `${term.name}${term.path.map((index) => `[${index}]`).join('')} ${term.operator}= ${inner(term.value)}`,
      );
    case 'postfix':
      return at(LEVELS.length, term.name + term.operator.repeat(2));
    case 'select':
      return `select { ${inner(term.condition)} : ${inner(term.yes)}; default : ${inner(term.no)}; }`;
    case 'repeat': {
      const body = term.body.map((part) => `${print(part, -1, loops + 1)};`).join(' ');
      return `select { default : for (n${loops} = 0; n${loops} < ${term.times}; n${loops}++) { ${body} } }`;
    }
    case 'swap':
      return `SetG(${inner(term.value)})`;
  }
}

const isSequence = (value: Plain) => Array.isArray(value) || value instanceof Uint8Array || typeof value === 'string';
const size = (value: Plain) => (isSequence(value) ? value.length : value === null ? 0 : 1);
const truth = (value: Plain) => value !== 0 && size(value) > 0;
const wrap = (value: bigint) => Number(BigInt.asIntN(32, value));

function onIntegers(operator: string, a: bigint, b: bigint): Plain {
  if (operator === '/' || operator === '%') return b === 0n ? null : wrap(operator === '/' ? a / b : a % b);
  const results: Record<string, bigint> = {
    '+': a + b,
    '-': a - b,
    '*': a * b,
    '&': a & b,
    '|': a | b,
    '^': a ^ b,
    '<<': a << (b & 31n),
    '>>': a >> (b & 31n),
  };
  return wrap(results[operator]);
}

function binary(operator: string, a: Plain, b: Plain): Plain {
  if (operator === '==' || operator === '!=') return Number((show(a) === show(b)) === (operator === '=='));
  if (a === null || b === null) return a ?? b;
  if (['<', '>', '<=', '>='].includes(operator)) {
    if (typeof a !== typeof b || typeof a === 'object') return null;
    return Number(operator.includes(a < b ? '<' : a > b ? '>' : '='));
  }
  if (typeof a === 'number' && typeof b === 'number') return onIntegers(operator, BigInt(a), BigInt(b));
  if (operator !== '+') return null;
  if (a instanceof Uint8Array || b instanceof Uint8Array) {
    return a instanceof Uint8Array && b instanceof Uint8Array ? Uint8Array.of(...a, ...b) : null;
  }
  if (!Array.isArray(a) && !Array.isArray(b)) return `${a}${b}`;
  return [...(Array.isArray(a) ? a : [a]), ...(Array.isArray(b) ? b : [b])];
}

function unary(operator: string, value: Plain): Plain {
  if (operator === '!') return Number(!truth(value));
  if (operator === 'sizeof') return size(value);
  if (operator.length > 1)
    return !Array.isArray(value) ? null : operator === 'tail' ? value.slice(1) : (value[0] ?? null);
  return typeof value === 'number' ? wrap(-BigInt(value) - (operator === '~' ? 1n : 0n)) : null;
}

function item(container: Plain, index: Plain): Plain {
  return isSequence(container) && typeof index === 'number' ? (container[index] ?? null) : null;
}

function replaced(container: Plain, [index, ...rest]: number[], value: Plain): Plain {
  if (index === undefined) return value;
  const isRaw = container instanceof Uint8Array;
  const items: Plain[] = isRaw || Array.isArray(container) ? [...container] : [];
  while (items.length <= index) items.push(null);
  items[index] = replaced(items[index], rest, value);
  const allBytes = items.every((byte) => typeof byte === 'number' && byte >= 0 && byte < 256);
  return isRaw && allBytes ? Uint8Array.from(items as number[]) : items;
}

export class TooLarge extends Error {}

export function evaluate(term: Term, variables: Map<string, Plain>): Plain {
  const of = (part: Term) => evaluate(part, variables);
  const read = (name: string) => variables.get(name) ?? null;
  const write = (name: string, value: Plain) => {
    if (show(value).length > 5000) throw new TooLarge();
    variables.set(name, value);
  };
  switch (term.kind) {
    case 'literal':
      return term.value;
    case 'variable':
      return read(term.name);
    case 'list':
      return term.items.map(of);
    case 'unary':
      return unary(term.operator, of(term.operand));
    case 'binary':
      if (term.operator === '&&') return Number(truth(of(term.left)) && truth(of(term.right)));
      if (term.operator === '||') return Number(truth(of(term.left)) || truth(of(term.right)));
      return binary(term.operator, of(term.left), of(term.right));
    case 'index':
      return item(of(term.object), of(term.index));
    case 'assign': {
      const old = term.path.reduce(item, read(term.name));
      const value = term.operator === '' ? of(term.value) : binary(term.operator, old, of(term.value));
      write(term.name, replaced(read(term.name), term.path, value));
      return value;
    }
    case 'postfix': {
      const old = read(term.name);
      write(term.name, binary(term.operator, old, 1));
      return old;
    }
    case 'select':
      return of(truth(of(term.condition)) ? term.yes : term.no);
    case 'repeat':
      for (let turn = 0; turn < term.times; turn++) term.body.forEach(of);
      return null;
    case 'swap': {
      const value = of(term.value);
      const old = read('g');
      write('g', value);
      return old;
    }
  }
}
