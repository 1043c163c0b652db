/** The sending functions that look at the fields of an event. */
import type { Builtin } from '../../csl/embedding.ts';
import type { ExchangeColumns, PacketChunk, TransferChunk } from '../../trace/columns.ts';
import { TOKEN_BYTES, tokenAddress, tokenEndpoint } from '../../trace/usb2-fields.ts';
import { type BusCondition, Level, PacketKind, Pid } from '../../trace/vocabulary.ts';
import { ANY, EventCode, transferEvent } from '../catalogue/codes.ts';
import { EVENTS_AT } from '../events/filters.ts';
import {
  hasTransferError,
  isTransferFinished,
  SCRIPT_BUS_CONDITIONS,
  scriptPid,
  wirePid,
} from '../events/script-view.ts';
import { accepts } from './arguments.ts';
import { ADDRESS, type Domain, ENDPOINT, filterMaker, oneOf, upTo } from './filter-domains.ts';
import type { RunContext } from './implementation.ts';

type FineFilter =
  | 'SendUsb2BusConditions'
  | 'SendUsb2TokenPackets'
  | 'SendUsb2DataPackets'
  | 'SendUsb2HskPackets'
  | 'SendTransaction'
  | 'SendTransfer';

const HANDSHAKES = [Pid.Ack, Pid.Nak, Pid.Stall, Pid.Nyet, Pid.PreOrErr].map(scriptPid);
const TOKEN = oneOf('a token PID, such as PID_IN', [Pid.Setup, Pid.In, Pid.Out, Pid.Ping, Pid.Ext].map(scriptPid));
const DATA = oneOf('a data PID, such as PID_DATA0', [Pid.Data0, Pid.Data1, Pid.Data2, Pid.MData].map(scriptPid));
const HANDSHAKE = oneOf('a handshake PID, such as PID_ACK', HANDSHAKES);
const COMPLETION = oneOf('a handshake PID or 0', [0, ...HANDSHAKES]);
const CONDITION = oneOf('a bus condition, such as _SUSPEND', Object.values(SCRIPT_BUS_CONDITIONS));
const TRANSACTION = oneOf('a _T_ constant', [...EVENTS_AT[Level.Transaction], EventCode.SplitTransactions]);
const TRANSFER = oneOf('an _X_ constant', EVENTS_AT[Level.Transfer]);
const FLAG = upTo('a flag', 1);

export function fineFilters(run: RunContext): Record<FineFilter, Builtin> {
  const { filters, trace } = run;

  const filter = filterMaker(run);

  // A value that is no byte stays as it is, and so matches no packet.
  const pidColumn = (pid: number): number | undefined => (pid === ANY ? undefined : (wirePid(pid) ?? pid));
  const byPid = (name: FineFilter, kind: PacketKind, domain: Domain): Builtin =>
    filter(name, [domain], ([pid], key) => filters.addPacketRule(kind, { key, pid: pidColumn(pid) }));

  const sendTransfer = filter('SendTransfer', [TRANSFER, ADDRESS, ENDPOINT, FLAG, FLAG], (values, key) => {
    const [type, address, endpoint, completed, onlyErrors] = values;
    const matches = ({ pipe, status, flags }: TransferChunk, row: number): boolean =>
      accepts(address, trace.pipes[pipe[row]].address) &&
      accepts(endpoint, trace.pipes[pipe[row]].endpoint) &&
      accepts(completed, Number(isTransferFinished(status[row]))) &&
      (onlyErrors <= 0 || hasTransferError(status[row], flags[row]));
    const events = EVENTS_AT[Level.Transfer].filter((event) => accepts(type, event));
    filters.addRule(Level.Transfer, events, { key, matches });
  });

  return {
    SendUsb2BusConditions: filter('SendUsb2BusConditions', [CONDITION], ([condition], key) => {
      const matches = ({ fields }: PacketChunk, row: number): boolean =>
        accepts(condition, SCRIPT_BUS_CONDITIONS[fields[row] as BusCondition]);
      filters.addPacketRule(PacketKind.BusCondition, { key, matches });
    }),
    SendUsb2TokenPackets: filter('SendUsb2TokenPackets', [TOKEN, ADDRESS, ENDPOINT], (values, key) => {
      const [pid, address, endpoint] = values;
      const isAimed = ({ fields, length }: PacketChunk, row: number): boolean =>
        length[row] >= TOKEN_BYTES &&
        accepts(address, tokenAddress(fields[row])) &&
        accepts(endpoint, tokenEndpoint(fields[row]));
      const matches = address === ANY && endpoint === ANY ? undefined : isAimed;
      filters.addPacketRule(PacketKind.Token, { key, pid: pidColumn(pid), matches });
    }),
    SendUsb2DataPackets: byPid('SendUsb2DataPackets', PacketKind.Data, DATA),
    SendUsb2HskPackets: byPid('SendUsb2HskPackets', PacketKind.Handshake, HANDSHAKE),
    SendTransaction: filter(
      'SendTransaction',
      [TRANSACTION, TRANSFER, ADDRESS, ENDPOINT, COMPLETION, FLAG],
      ([type, transferType, address, endpoint, completion, onlyErrors], key) => {
        const matches = (chunk: ExchangeColumns, row: number): boolean => {
          const pipe = trace.pipes[chunk.pipe[row]];
          return (
            accepts(completion, scriptPid(chunk.handshake[row])) &&
            accepts(transferType, transferEvent(pipe.type)) &&
            accepts(address, pipe.address) &&
            accepts(endpoint, pipe.endpoint) &&
            (onlyErrors <= 0 || chunk.error[row] !== 0)
          );
        };
        const isGroup = type === EventCode.SplitTransactions;
        const events = EVENTS_AT[Level.Split].filter((event) => isGroup || accepts(type, event));
        if (!isGroup) filters.addRule(Level.Transaction, events, { key, matches });
        filters.addRule(Level.Split, events, { key, matches });
      },
    ),
    SendTransfer: (type, address, endpoint, completed, onlyErrors) =>
      sendTransfer(type, address, endpoint, completed ?? 1, onlyErrors),
  };
}
