import { TransferType } from '../../trace/vocabulary.ts';
import { EventCode, transferEvent } from './codes.ts';
import type { Family } from './family.ts';

export const UPPER_LEVELS = {
  title: 'Transactions and transfers',
  introduction: 'A split transaction has every member of a transaction.',
  members: {
    TraToken: 'The PID of the token of a transaction; under a SPLIT, that of the token after it.',
    TraCompletionFlg: 'The PID of the handshake of a transaction, or 0.',
    DataPid: 'The PID of the data packet of a USB 2 transaction, or 0.',
    Complete: '1 if a transaction has every packet that the protocol calls for; one that ends in NAK has.',
    FirstInXfer: '1 on the first transaction of a transfer.',
    LastInXfer: '1 on the last transaction of a transfer.',
    Split: '1 on a start-split, a complete-split and a split transaction.',
    TraStalled: '1 if a split transaction ended in STALL.',
    TraHalted: '1 if a split transaction ended in STALL or ERR.',
    XferType: 'The `_X_` kind of a transfer, or of the endpoint of a transaction.',
    Completed: '1 if a transfer came to its end, even in a STALL or an error. 0 if it was cancelled or cut off.',
    Halted: '1 if a transfer ended in STALL.',
    Error: '1 if a transfer failed, or if one of its transactions has an error.',
    CtrlDirection: 'In a control transfer and its transactions: 0 if the request is host to device, else 1.',
    ReqType: 'On a SETUP transaction or a control transfer: 0 standard, 1 class, 2 vendor.',
    ReqRecipient: 'The recipient of that request; compare it with the `RCP_` constants.',
    bRequest: 'The code of that request.',
    wValue: 'The wValue field of that request.',
    wIndex: 'The wIndex field of that request.',
    wLength: 'The wLength field of that request.',
  },
  constants: {
    _T_SETUP: { value: EventCode.Setup, doc: 'Event: a SETUP transaction or split transaction.' },
    _T_IN: { value: EventCode.In, doc: 'Event: an IN transaction or split transaction.' },
    _T_OUT: { value: EventCode.Out, doc: 'Event: an OUT transaction or split transaction.' },
    _T_OTHER: { value: EventCode.OtherTransaction, doc: 'Event: any other transaction, such as PING or LPM.' },
    _SPLIT_TRA: { value: EventCode.SplitTransactions, doc: 'For filters: every event of the level `_SPL_TRA`.' },
    _X_CONTROL: { value: transferEvent(TransferType.Control), doc: 'Event: a control transfer.' },
    _X_ISO: { value: transferEvent(TransferType.Isochronous), doc: 'Event: an isochronous transfer.' },
    _X_BULK: { value: transferEvent(TransferType.Bulk), doc: 'Event: a bulk transfer.' },
    _X_INTERRUPT: { value: transferEvent(TransferType.Interrupt), doc: 'Event: an interrupt transfer.' },
    _X_OTHER: {
      value: transferEvent(TransferType.Unknown),
      doc: 'Event: a transfer whose type the trace does not show.',
    },
  },
} satisfies Family;
