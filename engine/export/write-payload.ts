import { isHostTransfer, type Selection } from '../capture/write/selection.ts';
import { EVENTS_PER_STEP, type Steps, type Written } from '../capture/write/steps.ts';
import type { Output } from '../common/write-buffer.ts';
import type { Pipe } from '../trace/devices.ts';
import { dataPacketsOf, payloadLengthOf, payloadOf } from '../trace/payloads.ts';
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { Direction, Level } from '../trace/vocabulary.ts';
import { ENDPOINT_IN } from '../usb/requests.ts';
import { type EndpointChoice, ExportError } from './export-types.ts';

const MOST_LISTED_ENDPOINTS = 20;

/** Joins the data that one endpoint moved: without setup bytes, retries, or packets that were refused or damaged. */
export function* writePayload(
  trace: Trace,
  choice: EndpointChoice | undefined,
  selection: Selection | undefined,
  output: Output,
): Steps<Written> {
  if (!choice) throw new ExportError(`Choose the endpoint whose payload to export. ${listEndpoints(trace.pipes)}`);
  const direction = choice.endpointAddress & ENDPOINT_IN ? Direction.In : Direction.Out;
  const pipes = new Set(pipesOf(trace, choice, direction).map(({ index }) => index));
  const { transfers } = trace;
  let events = 0;
  let missing = 0;
  for (let transfer = 0; transfer < transfers.count; transfer++) {
    if (transfer % EVENTS_PER_STEP === 0) yield transfer / transfers.count;
    const chunk = transfers.chunkOf(transfer);
    if (!pipes.has(chunk.pipe[transfer & ROW_MASK]) || chunk.direction[transfer & ROW_MASK] !== direction) continue;
    const [level, pieces] = piecesOf(trace, transfer, selection);
    let written = 0;
    for (const piece of pieces) {
      const payload = payloadOf(trace, level, piece);
      output(payload);
      written += payload.length;
      missing += payloadLengthOf(trace, level, piece) - payload.length;
    }
    if (written > 0) events++;
  }
  const warnings =
    missing > 0 ? [`The capture lacks ${missing} bytes of this payload, so the file lacks them too.`] : [];
  return { events, warnings };
}

function piecesOf(trace: Trace, transfer: number, selection: Selection | undefined): [Level, number[]] {
  if (isHostTransfer(trace, transfer)) {
    return [Level.Transfer, !selection || selection.hostTransfers.has(transfer) ? [transfer] : []];
  }
  const packets = dataPacketsOf(trace, Level.Transfer, transfer);
  return [Level.Packet, selection ? packets.filter((packet) => selection.packets.has(packet)) : packets];
}

function pipesOf(trace: Trace, choice: EndpointChoice, direction: Direction): Pipe[] {
  const fits = (wanted: number | undefined, value: number | undefined): boolean =>
    wanted === undefined || wanted === value;
  const pipes = trace.pipes.filter(
    (pipe) =>
      pipe.device !== undefined &&
      pipe.endpoint === (choice.endpointAddress & ~ENDPOINT_IN) &&
      (pipe.direction === direction || pipe.direction === Direction.None) &&
      fits(choice.address, pipe.address) &&
      fits(choice.bus, pipe.bus) &&
      fits(choice.device, pipe.device),
  );
  if (pipes.length === 0) throw new ExportError(`The trace has no such endpoint. ${listEndpoints(trace.pipes)}`);
  const isElsewhere = ({ bus, address, device }: Pipe): boolean =>
    device !== pipes[0].device && (bus !== pipes[0].bus || address !== pipes[0].address);
  if (pipes.some(isElsewhere)) {
    throw new ExportError(
      `Several devices have that endpoint; give the bus and address of one. ${listEndpoints(pipes)}`,
    );
  }
  return pipes;
}

function listEndpoints(pipes: readonly Pipe[]): string {
  const names = [...new Set(pipes.filter(({ device }) => device !== undefined).map(endpointName))];
  if (names.length === 0) return 'It has no endpoints at all.';
  const more = names.length > MOST_LISTED_ENDPOINTS ? ` and ${names.length - MOST_LISTED_ENDPOINTS} more` : '';
  return `As bus.address.endpoint, there are: ${names.slice(0, MOST_LISTED_ENDPOINTS).join(', ')}${more}.`;
}

function endpointName({ bus, address, endpoint, direction }: Pipe): string {
  return `${bus}.${address}.${endpoint}${direction === Direction.None ? '' : ` ${Direction[direction].toUpperCase()}`}`;
}
