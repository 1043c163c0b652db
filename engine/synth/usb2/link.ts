import { Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import { dataPacket, handshakePacket, splitPacket, tokenPacket } from './packets.ts';
import type { Wire } from './wire.ts';

/** The most that one start-split carries (USB 2.0, 11.18.4). */
const MOST_SPLIT_PAYLOAD = 188;

/** Where a full- or low-speed device hangs on a high-speed hub. */
export interface HubPort {
  hub: number;
  port: number;
  speed: Speed.Full | Speed.Low;
}

/** One transaction as the device sees it. */
export interface Exchange {
  token: Pid.Setup | Pid.In | Pid.Out | Pid.Ping;
  address: number;
  endpoint: number;
  type: TransferType;
  /** The whole data packet. */
  data?: Uint8Array;
  handshake?: Pid;
}

/** Sends an exchange, through a hub as a start-split and a complete-split. Returns its first packet's index. */
export function sendExchange(wire: Wire, exchange: Exchange, behind?: HubPort): number {
  const { data, handshake, type } = exchange;
  const token = tokenPacket(exchange.token, exchange.address, exchange.endpoint);
  const dataPart = data ? [data] : [];
  const answer = handshake ? [handshakePacket(handshake)] : [];
  if (!behind) return wire.send(token, ...dataPart, ...answer);
  if (type === TransferType.Isochronous && exchange.token === Pid.Out && data) {
    return sendIsochronousPieces(wire, token, data.subarray(1, -2), behind);
  }

  const split = (isComplete: boolean): Uint8Array =>
    splitPacket({ ...behind, isComplete, type, s: behind.speed === Speed.Low });
  const isIn = exchange.token === Pid.In;
  const isPeriodic = type === TransferType.Interrupt || type === TransferType.Isochronous;
  const first = wire.send(
    split(false),
    token,
    ...(isIn ? [] : dataPart),
    ...(isPeriodic ? [] : [handshakePacket(Pid.Ack)]),
  );
  wire.skipFrames(isPeriodic ? 2 : 1);
  wire.send(split(true), token, ...(isIn && data ? dataPart : answer));
  return first;
}

function sendIsochronousPieces(wire: Wire, token: Uint8Array, payload: Uint8Array, behind: HubPort): number {
  const starts: number[] = [];
  let at = 0;
  do {
    const piece = payload.subarray(at, at + MOST_SPLIT_PAYLOAD);
    const marks = { s: at === 0, e: at + piece.length === payload.length };
    const split = splitPacket({ ...behind, isComplete: false, type: TransferType.Isochronous, ...marks });
    starts.push(wire.send(split, token, dataPacket(Pid.Data0, piece)));
    wire.skipFrames(1);
    at += piece.length;
  } while (at < payload.length);
  return starts[0];
}
