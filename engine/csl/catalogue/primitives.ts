import type { FunctionDeclaration } from './declarations.ts';

const value = [{ name: 'value' }] as const;
const count = { name: 'count', doc: 'Number of bits.' } as const;

/** The functions of the language itself. */
export const PRIMITIVES = [
  {
    name: 'Format',
    parameters: [{ name: 'format' }, { name: 'value', optional: true }],
    doc: 'Fills one printf-style conversion (%d %i %u %o %x %X %c %s) with a value.',
  },
  {
    name: 'FormatEx',
    parameters: [{ name: 'format' }, { name: 'values', rest: true }],
    doc: 'Fills any number of printf-style conversions (%d %i %u %o %x %X %c %s) with the values in turn.',
  },
  {
    name: 'GetNBits',
    parameters: [
      { name: 'source', doc: 'Raw bytes, a list of bytes, or an integer taken as four bytes, lowest first.' },
      { name: 'offset', doc: 'Bit 0 is the most significant bit of the first byte.' },
      count,
    ],
    doc: 'Reads bits and leaves the bit cursor after them. Gives null past the end, and bytes for more than 32 bits.',
  },
  { name: 'NextNBits', parameters: [count], doc: 'Reads bits at the cursor and advances it. Gives null past the end.' },
  { name: 'PeekNBits', parameters: [count], doc: 'Reads bits at the cursor without advancing it.' },
  { name: 'GetBitOffset', parameters: [], doc: 'The position of the bit cursor.' },
  {
    name: 'SetFieldByteOrder',
    parameters: [{ name: 'little', doc: '0 for big-endian, 1 for little-endian.' }],
    doc: 'Sets the byte order in which the bit readers assemble fields of 16, 24 and 32 bits.',
  },
  {
    name: 'GetFieldByteOrder',
    parameters: [],
    doc: 'The byte order of the bit readers: 0 big-endian, 1 little-endian.',
  },
  {
    name: 'Call',
    parameters: [{ name: 'name' }, { name: 'arguments', doc: 'A list.', optional: true }],
    doc: 'Calls the function with this name and gives its result. A space in the name stands for an underscore.',
  },
  {
    name: 'Resolve',
    parameters: [{ name: 'name' }],
    doc: 'The value of the local, global or constant with this name, or null. A space stands for an underscore.',
  },
  {
    name: 'Trace',
    parameters: [{ name: 'values', rest: true }],
    doc: 'Prints the values as debug output, with nothing between them and integers in hexadecimal.',
  },
  {
    name: 'RGB',
    parameters: [{ name: 'red' }, { name: 'green' }, { name: 'blue' }],
    doc: 'Packs a colour as 0xBBGGRR.',
  },
  {
    name: 'Map',
    parameters: [{ name: 'rows', doc: 'A list of lists, each starting with an integer or string key.' }],
    doc: 'Makes a lookup table. Indexing it with a key gives the whole row, or null.',
  },
  {
    name: 'Array',
    parameters: [{ name: 'contents', doc: 'A list of elements, or a number of null elements.', optional: true }],
    doc: 'Makes an array, which is indexed and measured like a list.',
  },
  { name: 'IsMap', parameters: value, doc: '1 for a map, else 0.' },
  { name: 'IsList', parameters: value, doc: '1 for a list, else 0.' },
  { name: 'IsArray', parameters: value, doc: '1 for an array, else 0.' },
  { name: 'IsInteger', parameters: value, doc: '1 for an integer, else 0.' },
  { name: 'IsString', parameters: value, doc: '1 for a string, else 0.' },
  { name: 'IsRaw', parameters: value, doc: '1 for raw bytes, else 0.' },
  { name: 'IsNull', parameters: value, doc: '1 for null, else 0.' },
] as const satisfies readonly FunctionDeclaration[];

export type PrimitiveName = (typeof PRIMITIVES)[number]['name'];
