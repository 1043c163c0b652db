/** The bulk-only transport (Mass Storage Bulk-Only Transport 1.0, section 5). */
import { littleEndian } from '../../../common/bits.ts';
import type { Field } from '../../field.ts';
import type { Decoding } from '../class-decoder.ts';
import { asHex32, flagProblem, group, type Layout, moved, oneOf, readLayout, readWithRest, uint } from '../layout.ts';
import { opaquePayload } from '../opaque-payload.ts';
import { byteCount, detailed } from '../text.ts';
import type { Transfer } from '../transfer.ts';
import { commandFields, commandName, commandSummary } from './scsi-commands.ts';
import { decodeScsiData } from './scsi-data.ts';
import { COMMAND_WRAPPER, STATUS_WRAPPER } from './wrappers.ts';

const BLOCK_AT = 15;
const LONGEST_BLOCK = 16;

const statusName = oneOf(['Passed', 'Failed', 'Phase error']);

const COMMAND_LAYOUT: Layout = [
  uint('dCBWSignature', 4, asHex32),
  uint('dCBWTag', 4, asHex32),
  uint('dCBWDataTransferLength', 4),
  uint('bmCBWFlags', 1, oneOf({ 0: '0x00 (OUT)', 0x80: '0x80 (IN)' })),
  uint('bCBWLUN', 1),
  uint('bCBWCBLength', 1),
];
const STATUS_LAYOUT: Layout = [
  uint('dCSWSignature', 4, asHex32),
  uint('dCSWTag', 4, asHex32),
  uint('dCSWDataResidue', 4),
  uint('bCSWStatus', 1, statusName),
];

function isWrapper(transfer: Transfer, { bytes, signature, isIn }: typeof COMMAND_WRAPPER): boolean {
  return transfer.length === bytes && transfer.isIn === isIn && littleEndian(transfer.data, 0, 4) === signature;
}

export function isBulkOnly(transfer: Transfer): boolean {
  return (
    isWrapper(transfer, COMMAND_WRAPPER) || isWrapper(transfer, STATUS_WRAPPER) || openCommand(transfer) !== undefined
  );
}

export function decodeBulkOnly(transfer: Transfer): Decoding | undefined {
  if (isWrapper(transfer, COMMAND_WRAPPER)) return decodeCommand(transfer.data);
  const command = openCommand(transfer);
  if (isWrapper(transfer, STATUS_WRAPPER)) return decodeStatus(transfer.data, command?.wrapper);
  const isDataDue =
    command && command.moved < dataLength(command.wrapper) && command.wrapper[12] >= 0x80 === transfer.isIn;
  if (!isDataDue) return decodeMalformed(transfer);
  const block = blockOf(command.wrapper);
  const subject = `${commandName(block)} data`;
  const content = command.moved === 0 && transfer.isIn ? decodeScsiData(block, () => transfer.data) : undefined;
  const { summary, fields } = content
    ? { ...content, summary: detailed(subject, content.summary) }
    : opaquePayload(transfer, subject);
  return { summary, fields: () => [answeredCommand(block), ...fields()] };
}

/** The command that has had no status yet, and how much of its data came before this transfer. */
function openCommand(transfer: Transfer): { wrapper: Uint8Array; moved: number } | undefined {
  let movedBytes = 0;
  for (const earlier of transfer.earlierBulk()) {
    if (isWrapper(earlier, COMMAND_WRAPPER))
      return earlier.data.length > BLOCK_AT ? { wrapper: earlier.data, moved: movedBytes } : undefined;
    if (isWrapper(earlier, STATUS_WRAPPER)) break;
    movedBytes += earlier.length;
  }
  return undefined;
}

const dataLength = (wrapper: Uint8Array): number => littleEndian(wrapper, 8, 4);

function blockOf(wrapper: Uint8Array): Uint8Array {
  return wrapper.subarray(BLOCK_AT, BLOCK_AT + Math.min(wrapper[14] || LONGEST_BLOCK, LONGEST_BLOCK));
}

function answeredCommand(block: Uint8Array): Field {
  return { name: 'Command', text: commandName(block), value: block[0] };
}

function decodeCommand(wrapper: Uint8Array): Decoding {
  const block = blockOf(wrapper);
  const fields = (): Field[] => {
    const read = readLayout(wrapper, COMMAND_LAYOUT);
    if (wrapper[14] === 0 || wrapper[14] > LONGEST_BLOCK)
      flagProblem(read, 'bCBWCBLength', 'A command block has 1 to 16 bytes');
    if (block.length === 0) return read;
    return [
      ...read,
      group('CBWCB', commandSummary(block), BLOCK_AT, block.length, moved(commandFields(block), BLOCK_AT)),
    ];
  };
  const subject = wrapper[13] > 0 ? `Command to unit ${wrapper[13]}` : 'Command';
  return { summary: detailed(subject, block.length > 0 && commandSummary(block)), fields };
}

function decodeStatus(status: Uint8Array, command: Uint8Array | undefined): Decoding {
  const residue = littleEndian(status, 8, 4);
  const outcome =
    status.length === STATUS_WRAPPER.bytes &&
    statusName(status[12]).toLowerCase() + (residue > 0 ? `, ${byteCount(residue)} not moved` : '');
  const isOwn = command && littleEndian(command, 4, 4) === littleEndian(status, 4, 4);
  const fields = (): Field[] => {
    const read = readLayout(status, STATUS_LAYOUT);
    if (status[12] > 2) flagProblem(read, 'bCSWStatus', 'This status is reserved');
    if (command && !isOwn)
      flagProblem(read, 'dCSWTag', `The command's tag was ${asHex32(littleEndian(command, 4, 4))}`);
    if (!isOwn) return read;
    if (residue > dataLength(command))
      flagProblem(read, 'dCSWDataResidue', `The command asked for only ${byteCount(dataLength(command))}`);
    return [answeredCommand(blockOf(command)), ...read];
  };
  return { summary: detailed(isOwn ? `${commandName(blockOf(command))} status` : 'Status', outcome), fields };
}

/** A wrapper with only one of its length and its signature right. */
function decodeMalformed(transfer: Transfer): Decoding | undefined {
  const [{ bytes, signature }, layout, name] = transfer.isIn
    ? [STATUS_WRAPPER, STATUS_LAYOUT, 'status']
    : [COMMAND_WRAPPER, COMMAND_LAYOUT, 'command'];
  const head = transfer.head(COMMAND_WRAPPER.bytes);
  const isSigned = littleEndian(head, 0, 4) === signature;
  if (head.length < 4 || (!isSigned && transfer.length !== bytes)) return undefined;
  const problem = isSigned
    ? `It has ${byteCount(transfer.length)}, not ${bytes}`
    : `The signature must be ${asHex32(signature)}`;
  const fields = (): Field[] => {
    const read = readWithRest(head, layout);
    read[0].problem = problem;
    return read;
  };
  return { summary: `Invalid ${name} wrapper`, fields };
}
