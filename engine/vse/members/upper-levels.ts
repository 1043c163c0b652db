import type { MemberReader } from '../../csl/embedding.ts';
import { dataPacketOfTransaction, transactionsOfSplit } from '../../trace/hierarchy.ts';
import { payloadLengthOf, payloadOf } from '../../trace/payloads.ts';
import { parseSetup, type Setup, SETUP_BYTES, setupOfTransfer } from '../../trace/setup.ts';
import { ROW_MASK } from '../../trace/table.ts';
import {
  Level,
  LEVEL_NAMES,
  NONE,
  Pid,
  TransactionFlag,
  TransferFlag,
  TransferStatus,
} from '../../trace/vocabulary.ts';
import { requestKind, requestRecipient } from '../../usb/requests.ts';
import { implement } from '../builtins/implementation.ts';
import { transferEvent } from '../catalogue/codes.ts';
import { UPPER_LEVELS } from '../catalogue/upper-levels.ts';
import { hasTransferError, isTransferFinished, scriptPid } from '../events/script-view.ts';

export const upperLevelMembers = implement(UPPER_LEVELS, (context) => {
  const { trace, event } = context;
  const hasFlag = (flag: TransactionFlag): boolean => (event.exchanges.flags[event.row] & flag) !== 0;
  const flagMember =
    (flag: TransactionFlag): MemberReader =>
    () =>
      event.isExchange ? Number(hasFlag(flag)) : null;
  const splitEndedIn =
    (...handshakes: Pid[]): MemberReader =>
    () =>
      event.level === Level.Split ? Number(handshakes.includes(event.exchanges.handshake[event.row])) : null;
  const ofTransfer =
    (test: (status: TransferStatus, flags: number) => boolean): MemberReader =>
    () =>
      event.level === Level.Transfer
        ? Number(test(event.transfers.status[event.row], event.transfers.flags[event.row]))
        : null;

  /** The request of the control transfer that the event is, or is part of. */
  const transferRequest = event.memoise((level, index) => {
    if (level === Level.Packet) return undefined;
    const transfer = level === Level.Transfer ? index : event.exchanges.transferPlusOne[event.row] - 1;
    return transfer === NONE ? undefined : setupOfTransfer(trace, transfer);
  });

  const ownRequest = event.memoise((level, index) => {
    if (level === Level.Transfer) return transferRequest();
    if (level === Level.Packet || event.exchanges.token[event.row] !== Pid.Setup) return undefined;
    const bytes = payloadOf(trace, level, index);
    if (bytes.length >= SETUP_BYTES) return parseSetup(bytes);
    // The complete-split of a SETUP carries no data of its own.
    return hasFlag(TransactionFlag.Split) ? transferRequest() : undefined;
  });

  const ofRequest =
    (read: (setup: Setup) => number): MemberReader =>
    () => {
      const setup = ownRequest();
      if (setup) return read(setup);
      if (lacksRequestBytes()) {
        const where = `${LEVEL_NAMES[event.level as Level]} ${event.index}`;
        context.warn('missing-setup', `The capture lacks the setup bytes of ${where}, so its request reads as null.`);
      }
      return null;
    };

  /** Whether the event's SETUP went over the bus intact, although `ownRequest` found none. */
  function lacksRequestBytes(): boolean {
    const { level, index, row } = event;
    if (level === NONE || level === Level.Packet) return false;
    if (level !== Level.Transfer) {
      return event.exchanges.token[row] === Pid.Setup && payloadLengthOf(trace, level, index) === SETUP_BYTES;
    }
    if (event.transfers.flags[row] & TransferFlag.HostSide) return false;
    const first = event.transfers.firstTransaction[row];
    const isSetup = trace.transactions.chunkOf(first).token[first & ROW_MASK] === Pid.Setup;
    return isSetup && payloadLengthOf(trace, Level.Transaction, first) === SETUP_BYTES;
  }

  function dataPacket(): number {
    if (event.level === Level.Transaction) return dataPacketOfTransaction(trace, event.index);
    const packets = transactionsOfSplit(trace, event.index).map((one) => dataPacketOfTransaction(trace, one));
    return packets.findLast((packet) => packet !== NONE) ?? NONE;
  }

  return {
    members: {
      TraToken: () => (event.isExchange ? scriptPid(event.exchanges.token[event.row]) : null),
      TraCompletionFlg: () => (event.isExchange ? scriptPid(event.exchanges.handshake[event.row]) : null),
      DataPid() {
        if (!event.isExchange || hasFlag(TransactionFlag.Usb3)) return null;
        const packet = dataPacket();
        return packet === NONE ? 0 : scriptPid(trace.packets.chunkOf(packet).pid[packet & ROW_MASK]);
      },
      Complete: flagMember(TransactionFlag.Complete),
      FirstInXfer: flagMember(TransactionFlag.FirstInTransfer),
      LastInXfer: flagMember(TransactionFlag.LastInTransfer),
      Split: () => (event.isExchange ? Number(event.level === Level.Split || hasFlag(TransactionFlag.Split)) : null),
      TraStalled: splitEndedIn(Pid.Stall),
      TraHalted: splitEndedIn(Pid.Stall, Pid.PreOrErr),
      XferType: () => (event.level > Level.Packet ? transferEvent(event.pipe.type) : null),
      Completed: ofTransfer(isTransferFinished),
      Halted: ofTransfer((status) => status === TransferStatus.Stalled),
      Error: ofTransfer(hasTransferError),
      CtrlDirection() {
        const setup = ownRequest() ?? transferRequest();
        return setup ? setup.bmRequestType >> 7 : null;
      },
      ReqType: ofRequest(({ bmRequestType }) => requestKind(bmRequestType)),
      ReqRecipient: ofRequest(({ bmRequestType }) => requestRecipient(bmRequestType)),
      bRequest: ofRequest(({ bRequest }) => bRequest),
      wValue: ofRequest(({ wValue }) => wValue),
      wIndex: ofRequest(({ wIndex }) => wIndex),
      wLength: ofRequest(({ wLength }) => wLength),
    },
  };
});
