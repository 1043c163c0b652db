import { Direction, NONE, Pid, Speed } from '../../trace/vocabulary.ts';

/** One recorded link, at the point that packet decoding has reached. */
export class Bus {
  /** Given to packets whose source states no speed. */
  inferredSpeed: Speed = Speed.Unknown;
  hasStatedSpeed = false;
  /** The sniffer's habits, as far as the survey has found them. */
  lacksHandshakes = false;
  lacksNaks = false;

  previousPid: Pid = Pid.None;
  /** Who sends the next data packet and the next handshake, going by the last token. */
  dataSender: Direction = Direction.None;
  handshakeSender: Direction = Direction.None;
  isInSplit = false;
  /** The current transaction began with PRE. */
  isLowSpeedExchange = false;
  frame: number = NONE;
  microframe = 0;

  /** `PacketNote` and `PacketError` bits that wait for the next packet. */
  pendingNotes = 0;
  pendingErrors = 0;
  /** The bus condition that lasts until the next event. */
  openCondition: number = NONE;

  constructor(readonly number: number) {}
}
