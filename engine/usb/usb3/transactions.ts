/**
 * The protocol layer (USB 3.2, chapter 8): pairs data packets and requests with their answers. A transaction holds
 * one data packet at most, so a burst is several transactions that overlap.
 */
import type { Pipe } from '../../trace/devices.ts';
import { ROW_MASK } from '../../trace/table.ts';
import {
  DATA_SEQUENCE_MASK,
  headerAddress,
  headerDataSequence,
  headerDeferred,
  headerDirection,
  headerEndpoint,
  headerPacketCount,
  headerRetry,
  headerSetup,
  TpSubtype,
} from '../../trace/usb3-fields.ts';
import {
  Direction,
  PacketKind,
  Pid,
  Speed,
  TransactionError,
  TransactionFlag,
  TransferStatus,
  TransferType,
} from '../../trace/vocabulary.ts';
import type { DecodeContext } from '../decode-context.ts';
import { ENDPOINT_IN, isDeviceToHost } from '../requests.ts';
import { TransferBuilder } from '../transfer-builder.ts';
import { type Exchange, Exchanges, Stage } from './exchanges.ts';

const LONGEST_BURST = 16;

interface PipeState {
  /** Unanswered, oldest first. */
  waiting: Exchange[];
  ping?: Exchange;
  lastAccepted?: number;
  /** The receiver has refused a packet, so it ignores the rest of that burst. */
  isRewinding: boolean;
  hasHandshakes: boolean;
}

export class Usb3Transactions {
  private readonly transfers: TransferBuilder;
  private readonly exchanges: Exchanges;
  private readonly states = new Map<Pipe, PipeState>();

  constructor(private readonly context: DecodeContext) {
    // Before the builder's own listener, so that what is unanswered still joins the transfer that it ends.
    context.devices.listen({ pipeClosed: (pipe) => this.forget(pipe), haltCleared: (pipe) => this.forget(pipe) });
    this.transfers = new TransferBuilder(context);
    this.exchanges = new Exchanges(context.trace, this.transfers);
  }

  /** A transaction packet or data packet with a sound header. */
  packet(packet: number): void {
    const chunk = this.context.trace.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    const fields = chunk.fields[row];
    const isFromHost = chunk.direction[row] === Direction.Out;
    // Control endpoints need not set the direction bit, so the sender tells the direction wherever it can.
    const pipeOf = (isIn: boolean, type = TransferType.Unknown): Pipe =>
      this.pipeFor(chunk.bus[row], fields, isIn, type);
    const statedPipe = (): Pipe => pipeOf(headerDirection(fields) === 1);
    if (headerDeferred(fields)) {
      // A hub returns the header to the host when the device's link is asleep, which works as NRDY does.
      if (!isFromHost) this.refuse(statedPipe(), packet, Pid.Nak);
    } else if (chunk.kind[row] === PacketKind.DataPacket) {
      if (isFromHost && headerSetup(fields)) this.setup(pipeOf(false, TransferType.Control), packet);
      else this.data(pipeOf(!isFromHost), packet, isFromHost ? Pid.Out : Pid.In, headerDataSequence(fields));
    } else {
      switch (chunk.pid[row]) {
        case TpSubtype.Ack:
          return this.acknowledge(pipeOf(isFromHost), packet, fields, isFromHost);
        case TpSubtype.Nrdy:
          return this.refuse(statedPipe(), packet, Pid.Nak);
        case TpSubtype.Stall:
          return this.refuse(statedPipe(), packet, Pid.Stall);
        case TpSubtype.Erdy:
          return this.exchanges.answer(
            this.exchanges.open(statedPipe(), packet, Pid.None, Stage.Other),
            packet,
            Pid.None,
          );
        case TpSubtype.Status:
          return this.status(pipeOf(false, TransferType.Control), packet);
        case TpSubtype.Ping:
        case TpSubtype.PingResponse:
          return this.ping(statedPipe(), packet, isFromHost);
      }
    }
  }

  finish(): void {
    for (const [pipe, state] of this.states) this.abandon(pipe, state, () => true, TransactionError.None);
    this.transfers.finish();
  }

  private pipeFor(bus: number, fields: number, isIn: boolean, type: TransferType): Pipe {
    const endpointAddress = headerEndpoint(fields) | (isIn ? ENDPOINT_IN : 0);
    const pipe = this.context.devices.pipeFor(bus, headerAddress(fields), endpointAddress, type);
    if (pipe.device !== undefined) this.context.trace.devices[pipe.device].speed = Speed.Super;
    return pipe;
  }

  private stateOf(pipe: Pipe): PipeState {
    let state = this.states.get(pipe);
    if (!state) this.states.set(pipe, (state = { waiting: [], isRewinding: false, hasHandshakes: false }));
    return state;
  }

  private forget(pipe: Pipe): void {
    for (const exchange of this.states.get(pipe)?.waiting ?? []) this.exchanges.close(exchange);
    this.states.delete(pipe);
  }

  private setup(pipe: Pipe, packet: number): void {
    const state = this.stateOf(pipe);
    const isRetry = state.isRewinding && !this.transfers.setupOf(pipe);
    this.abandon(pipe, state, () => true, TransactionError.None);
    state.lastAccepted = undefined;
    const exchange = this.exchanges.open(pipe, packet, Pid.Setup, Stage.Setup);
    this.exchanges.addData(exchange, packet, 0);
    this.exchanges.beginControl(exchange, isRetry);
    state.waiting.push(exchange);
  }

  private status(pipe: Pipe, packet: number): void {
    const state = this.stateOf(pipe);
    this.abandon(pipe, state, () => true, TransactionError.None);
    const setup = this.transfers.setupOf(pipe);
    const token = setup && setup.wLength > 0 && isDeviceToHost(setup.bmRequestType) ? Pid.Out : Pid.In;
    state.waiting.push(this.exchanges.open(pipe, packet, token, Stage.Status));
  }

  private data(pipe: Pipe, packet: number, token: Pid, sequence: number): void {
    const state = this.stateOf(pipe);
    const isOvertaken = (older: Exchange): boolean => {
      if (older.stage === Stage.Request) return token !== Pid.In || !this.exchanges.reaches(older, packet);
      return older.stage !== Stage.Data || ((older.sequence - sequence) & DATA_SEQUENCE_MASK) < LONGEST_BURST;
    };
    const isUnanswered = state.hasHandshakes && !state.isRewinding;
    this.abandon(pipe, state, isOvertaken, isUnanswered ? TransactionError.Turnaround : TransactionError.None);
    const request = state.waiting.at(-1)?.stage === Stage.Request ? state.waiting.pop() : undefined;
    const exchange = request ?? this.exchanges.open(pipe, packet, token, Stage.Data);
    exchange.stage = Stage.Data;
    this.exchanges.addData(exchange, packet, sequence);
    if (pipe.type !== TransferType.Isochronous) {
      state.waiting.push(exchange);
      return;
    }
    this.exchanges.close(exchange, TransactionFlag.Complete);
    this.exchanges.acceptData(exchange);
  }

  /** An ACK names the next packet that its sender wants, which acknowledges all before that one. */
  private acknowledge(pipe: Pipe, packet: number, fields: number, isFromHost: boolean): void {
    const state = this.stateOf(pipe);
    const isRetry = headerRetry(fields) === 1;
    const wanted = headerDataSequence(fields);
    const isForSender = ({ stage, token }: Exchange): boolean =>
      stage !== Stage.Request && isFromHost === (stage === Stage.Data && token === Pid.In);
    const isLastTaken = ({ stage, sequence }: Exchange): boolean =>
      stage === Stage.Data ? ((sequence + 1) & DATA_SEQUENCE_MASK) === wanted : !isRetry;
    const taken = state.waiting.splice(0, state.waiting.findIndex((one) => isForSender(one) && isLastTaken(one)) + 1);
    const refused = isRetry ? takeFrom(state, isForSender) : [];
    if (taken.length + refused.length > 0) {
      state.hasHandshakes = true;
      state.isRewinding = isRetry;
      for (const exchange of taken) this.take(state, exchange, packet);
      for (const exchange of refused) this.exchanges.answer(exchange, packet, Pid.None);
    } else if (isFromHost && headerPacketCount(fields) > 0) {
      // Only a pipe that has never been acknowledged can be asked for more while its data waits.
      this.abandon(pipe, state, (older) => older.stage !== Stage.Data || !state.hasHandshakes, TransactionError.None);
      if (state.waiting.length === 0) state.waiting.push(this.exchanges.open(pipe, packet, Pid.In, Stage.Request));
    }
  }

  private take(state: PipeState, exchange: Exchange, packet: number): void {
    this.exchanges.answer(exchange, packet, Pid.Ack);
    if (exchange.stage === Stage.Status) this.transfers.end(exchange.pipe, TransferStatus.Completed);
    if (exchange.stage !== Stage.Data) return;
    if (exchange.sequence === state.lastAccepted) this.exchanges.close(exchange, TransactionFlag.Retry);
    else this.exchanges.acceptData(exchange);
    state.lastAccepted = exchange.sequence;
  }

  /** NRDY or STALL. Data that the device has sent still awaits the host's ACK. */
  private refuse(pipe: Pipe, packet: number, handshake: Pid): void {
    const state = this.stateOf(pipe);
    const refused = takeFrom(state, ({ stage, token }) => stage !== Stage.Data || token !== Pid.In);
    if (refused.length === 0) {
      const setup = this.transfers.setupOf(pipe);
      const isIn = setup ? isDeviceToHost(setup.bmRequestType) : pipe.direction === Direction.In;
      const stage = handshake === Pid.Stall && pipe.type !== TransferType.Control ? Stage.Request : Stage.Other;
      refused.push(this.exchanges.open(pipe, packet, isIn ? Pid.In : Pid.Out, stage));
    }
    state.hasHandshakes = state.isRewinding = true;
    for (const exchange of refused) this.exchanges.answer(exchange, packet, handshake);
    if (handshake === Pid.Stall) this.transfers.end(pipe, TransferStatus.Stalled);
  }

  private ping(pipe: Pipe, packet: number, isFromHost: boolean): void {
    const state = this.stateOf(pipe);
    const exchange = (isFromHost ? undefined : state.ping) ?? this.exchanges.open(pipe, packet, Pid.Ping, Stage.Other);
    state.ping = isFromHost ? exchange : undefined;
    if (!isFromHost) this.exchanges.answer(exchange, packet, Pid.Ack);
  }

  /** Gives up waiting. Where an endpoint of unknown type never answers, its data may be isochronous, and counts. */
  private abandon(
    pipe: Pipe,
    state: PipeState,
    isGivenUp: (exchange: Exchange) => boolean,
    error: TransactionError,
  ): void {
    for (const exchange of takeFrom(state, isGivenUp)) {
      const isAmbiguous = exchange.stage === Stage.Data && pipe.type === TransferType.Unknown && !state.hasHandshakes;
      if (isAmbiguous) {
        this.exchanges.close(exchange, TransactionFlag.Ambiguous);
        this.exchanges.acceptData(exchange);
      } else this.exchanges.close(exchange, 0, exchange.stage === Stage.Data ? error : TransactionError.None);
    }
  }
}

function takeFrom(state: PipeState, isTaken: (exchange: Exchange) => boolean): Exchange[] {
  const taken = state.waiting.filter(isTaken);
  if (taken.length > 0) state.waiting = state.waiting.filter((exchange) => !taken.includes(exchange));
  return taken;
}
