/** The names that a `.dec` file can use, besides the language's own. Verification scripts do not have them. */
import type { Catalogue } from '../../csl/catalogue/declarations.ts';
import { catalogueOf } from './catalogue.ts';
import type { Family } from './family.ts';

export enum DecoderAnswer {
  Complete = 0x7d01,
  Pending,
  Reject,
  Abort,
}

/** Far from any colour or small number, since scripts pass those as fillers in the same places. */
export enum CellOption {
  Shown = 0x7d000001,
  Hidden,
  Collapsed,
  Expanded,
  Error,
  Warning,
  Appearance,
}

const CELL = ['name', 'text', 'tooltip?', 'colour?', 'options?'] as const;
const APPEARANCE = { value: CellOption.Appearance, doc: 'A cell option that is accepted and has no effect.' };

export const DECODER_MODULES = {
  title: 'Decoders',
  functions: {
    Complete: { takes: [], doc: 'Return it from ProcessData when the transfer is decoded.' },
    Pending: { takes: [], doc: 'Acts as Complete, since a decoder gets each transfer whole.' },
    Reject: { takes: [], doc: 'Return it from ProcessData to leave the transfer to the other decoders.' },
    Abort: { takes: [], doc: 'Acts as Reject.' },
    GetDataByte: { takes: [], doc: 'Reads the next byte. Null past the end.' },
    GetDataWord: { takes: [], doc: 'Reads the next 2 bytes, low byte first. Null past the end.' },
    GetDataDword: { takes: [], doc: 'Reads the next 4 bytes, low byte first. Null past the end.' },
    NextNBits_: { takes: ['count'], doc: 'As NextNBits, and notes the place for AddPayLoadCell.' },
    AddPayLoadCell: { takes: CELL, doc: 'Adds a field with the place and value of the last GetData... or NextNBits_.' },
    AddViewFieldEntry: {
      takes: ['name', 'bit_length', 'bit_offset', 'text', 'tooltip?', 'collapsed?', 'colour?', 'options?'],
      doc: 'Adds a field whose value lies at that place in in.Data. Text that starts with e# marks it as wrong.',
    },
    AddCell: { takes: CELL, doc: 'Adds a field. It has a value only if its text is a number.' },
    BeginCellBlock: { takes: CELL, doc: 'Adds a field that holds those added before the matching EndCellBlock.' },
    EndCellBlock: { takes: [], doc: 'Closes the innermost block, if one is open.' },
    IsCellBlockExpanded: { takes: [], doc: 'Always 1, so that every field is added.' },
    AddDataCell: { takes: ['data', 'options?'], doc: 'Adds the field Data from raw bytes or a list of bytes.' },
    AddSeparator: { takes: [], doc: 'Has no effect.' },
    AddEvent: { takes: ['group', 'value'], doc: 'Has no effect on USB traces.' },
  },
  constants: {
    _SHOWN: { value: CellOption.Shown, doc: 'Cell option: the default.' },
    _HIDDEN: { value: CellOption.Hidden, doc: 'Cell option: left out of the summary.' },
    _COLLAPSED: { value: CellOption.Collapsed, doc: 'Cell option: accepted; the field is always there.' },
    _EXPANDED: { value: CellOption.Expanded, doc: 'Cell option: left out of the summary.' },
    _ERROR: { value: CellOption.Error, doc: 'Cell option: flags the field, with the tooltip as the reason.' },
    _WARNING: { value: CellOption.Warning, doc: 'Cell option: flags the field, as _ERROR does.' },
    _MONOCOLOR: APPEARANCE,
    _MONOFIELD: APPEARANCE,
    _FIXEDWIDTH: APPEARANCE,
    _BLOCKNAME: APPEARANCE,
    _BYTES: APPEARANCE,
    _MENU: APPEARANCE,
    _USBBULK_HEADER: APPEARANCE,
    _TABULARCELL: APPEARANCE,
    _CELLINFO: APPEARANCE,
  },
  members: {
    Data: 'The bytes to decode. For a request, the 8 setup bytes and then the data stage.',
    DataLength: 'The size of in.Data.',
    DecodeParams: 'Three bytes. The first two are 0; the last is the speed: 0 high, 1 full, 2 low, 3 unknown, 4 super.',
    PrepareFldsForDlg: '1 while the fields of the details pane are made, 0 while the cells of the summary are.',
    Expanded: 'Always 1.',
  },
} as const satisfies Family;

const NAMES = catalogueOf([DECODER_MODULES]);

export const DECODER_CATALOGUE: Catalogue = {
  ...NAMES,
  functions: NAMES.functions.map((declaration) => ({
    ...declaration,
    parameters: declaration.parameters.map((one) => (one.name === 'options' ? { ...one, rest: true } : one)),
  })),
  constants: [...NAMES.constants, { name: 'ScriptFamily', value: 'USB', doc: 'Always "USB".' }],
  outMembers: [{ name: 'Decoded', doc: 'How many bytes were decoded. It is not read.' }],
  entryPoints: ['ProcessData', 'RequestDecode', 'DataDecode', 'CollectData', 'BuildCellList'],
};

export function isDecoderFile(path: string): boolean {
  return /\.dec$/i.test(path);
}
