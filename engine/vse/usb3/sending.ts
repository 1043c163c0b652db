import type { PacketChunk } from '../../trace/columns.ts';
import { packetBytes } from '../../trace/payloads.ts';
import * as usb3 from '../../trace/usb3-fields.ts';
import { PacketKind } from '../../trace/vocabulary.ts';
import { accepts } from '../builtins/arguments.ts';
import { ADDRESS, ENDPOINT, filterMaker, oneOf, upTo } from '../builtins/filter-domains.ts';
import { implement, type RunContext } from '../builtins/implementation.ts';
import { ANY } from '../catalogue/codes.ts';
import { USB3_SENDING } from '../catalogue/usb3-packets.ts';

const COMMAND = oneOf('a link command, such as LGOOD_0', [
  ...usb3.LINK_COMMANDS.map(({ command }) => command),
  usb3.LinkCommand.Unknown,
]);
const SUBTYPE = upTo('a subtype', 15);
const DIRECTION = oneOf('TP_OUT or TP_IN', [0, 1]);
const STREAM = upTo('a stream', 0xffff);
const SEQUENCE = upTo('a sequence number', usb3.DATA_SEQUENCE_MASK);

export const usb3Sending = implement(USB3_SENDING, (run: RunContext) => {
  const { filters, trace } = run;
  const filter = filterMaker(run);
  const pidColumn = (value: number): number | undefined => (value === ANY ? undefined : value);

  const aimedAt =
    ([address, endpoint, direction, stream, sequence = ANY]: number[]) =>
    ({ fields }: PacketChunk, row: number, index: number): boolean =>
      accepts(address, usb3.headerAddress(fields[row])) &&
      accepts(endpoint, usb3.headerEndpoint(fields[row])) &&
      accepts(direction, usb3.headerDirection(fields[row])) &&
      accepts(sequence, usb3.headerDataSequence(fields[row])) &&
      (stream === ANY || stream === usb3.headerStream(packetBytes(trace, index)));

  return {
    functions: {
      SendUsb3LinkCommands: filter('SendUsb3LinkCommands', [COMMAND], ([command], key) =>
        filters.addPacketRule(PacketKind.LinkCommand, { key, pid: pidColumn(command) }),
      ),
      SendUsb3LmpPkts: filter('SendUsb3LmpPkts', [SUBTYPE], ([subtype], key) =>
        filters.addPacketRule(PacketKind.LinkManagement, { key, pid: pidColumn(subtype) }),
      ),
      SendUsb3TpPkts: filter(
        'SendUsb3TpPkts',
        [SUBTYPE, ADDRESS, ENDPOINT, DIRECTION, STREAM],
        ([subtype, ...aim], key) =>
          filters.addPacketRule(PacketKind.TransactionPacket, { key, pid: pidColumn(subtype), matches: aimedAt(aim) }),
      ),
      SendUsb3DphPkts: filter('SendUsb3DphPkts', [ADDRESS, ENDPOINT, DIRECTION, STREAM, SEQUENCE], (aim, key) =>
        filters.addPacketRule(PacketKind.DataPacket, { key, matches: aimedAt(aim) }),
      ),
    },
  };
});
