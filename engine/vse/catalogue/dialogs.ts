import type { Family } from './family.ts';

export const DIALOGS = {
  title: 'Dialogs',
  introduction:
    'Without a window, a dialog takes the next `--answer`, or else its default, which the diagnostics note.',
  functions: {
    MsgBox: {
      takes: ['prompt', 'type?', 'title?'],
      doc: 'Shows a message and gives the button pressed. `type` joins a button set, an icon and a default button with `|`.',
    },
    InputBox: {
      takes: ['prompt', 'title?', 'default_text?', 'return_type?'],
      doc: 'Asks for text and gives it as a list or a string. Null if the user cancels.',
    },
    GetUserDlgLimit: { takes: [], doc: 'How many dialogs the run may show in all; at first 20.' },
    SetUserDlgLimit: { takes: ['limit'], doc: 'Sets that number. Dialogs beyond it are not shown and give null.' },
  },
  constants: {
    _MB_OK: { value: 0, doc: 'Button set: OK alone, the default. Also the result of pressing OK.' },
    _MB_OKCANCEL: { value: 1, doc: 'Button set: OK, Cancel.' },
    _MB_ABORTRETRYIGNORE: { value: 2, doc: 'Button set: Abort, Retry, Ignore.' },
    _MB_YESNOCANCEL: { value: 3, doc: 'Button set: Yes, No, Cancel.' },
    _MB_YESNO: { value: 4, doc: 'Button set: Yes, No.' },
    _MB_RETRYCANCEL: { value: 5, doc: 'Button set: Retry, Cancel.' },
    _MB_STOP: { value: 0x10, doc: 'Icon: an error.' },
    _MB_QUESTION: { value: 0x20, doc: 'Icon: a question.' },
    _MB_EXCLAMATION: { value: 0x30, doc: 'Icon: a warning.' },
    _MB_INFORMATION: { value: 0x40, doc: 'Icon: information.' },
    _MB_DEFBUTTON1: { value: 0, doc: 'The first button is the default.' },
    _MB_DEFBUTTON2: { value: 0x100, doc: 'The second button is the default.' },
    _MB_DEFBUTTON3: { value: 0x200, doc: 'The third button is the default.' },
    _MB_DEFBUTTON4: { value: 0x300, doc: 'No set has a fourth button, so the first is the default.' },
    _MB_CANCEL: { value: 2, doc: 'Result: Cancel was pressed.' },
    _MB_ABORT: { value: 3, doc: 'Result: Abort was pressed.' },
    _MB_RETRY: { value: 4, doc: 'Result: Retry was pressed.' },
    _MB_IGNORE: { value: 5, doc: 'Result: Ignore was pressed.' },
    _MB_YES: { value: 6, doc: 'Result: Yes was pressed.' },
    _MB_NO: { value: 7, doc: 'Result: No was pressed.' },
    _IB_LIST: {
      value: 0,
      doc: 'The default `return_type`: the entry split at commas. Numbers become integers, unless in double quotes.',
    },
    _IB_STRING: { value: 1, doc: 'A `return_type`: the entry as it was typed.' },
  },
} satisfies Family;
