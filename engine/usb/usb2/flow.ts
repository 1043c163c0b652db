import type { Pipe } from '../../trace/devices.ts';
import { NONE, Pid, TransferType } from '../../trace/vocabulary.ts';
import type { Bus } from './bus.ts';

/** One bus, at the point that transaction decoding has reached. */
export class BusTraffic {
  /** By `flowKey`. */
  readonly flows: (Flow | undefined)[] = Array.from({ length: 0x1000 });
  /** The last packet that a transaction has taken. */
  lastTaken: number = NONE;
  /** Counts SOFs, and the places where the sniffer left some out. */
  frames = 0;
  /** Counts the places where traffic may have passed unseen. What was known of a pipe before one is void. */
  doubts = 0;
  /** How many transfers had begun at the last doubt. */
  transfersAtDoubt = 0;

  constructor(readonly bus: Bus) {}
}

export const flowKey = (token: Pid, tokenFields: number): number =>
  (tokenFields & 0x7ff) | (token === Pid.In ? 0x800 : 0);

/** One pipe, at the point that transaction decoding has reached. */
export class Flow {
  isClosed = false;
  isBehindHub = false;

  /** The PID of the next new data packet, or `None` when that is not known. */
  expectedPid: Pid = Pid.None;
  /** The last data packet that the receiver took. */
  takenPacket: number = NONE;
  /** A transaction with sound data but no handshake; the next data shows whether it was taken. */
  unconfirmed: number = NONE;
  /** `BusTraffic.doubts` when the three fields above were last right. */
  doubts: number;

  /** Control pipes. */
  hasSeenSetup = false;
  isSetupUnacknowledged = false;

  /** The open split transaction, and those of its transactions that carry data. */
  split: number = NONE;
  splitPieces: number[] = [];
  hasStartSplit = false;

  /** Evidence of the transfer type, while that is unknown. */
  hasHandshakes = false;
  dataWithoutHandshake = 0;
  frame: number = NONE;
  tokensInFrame = 0;
  wasNaked = false;
  patientRetries = 0;

  constructor(
    readonly pipe: Pipe,
    readonly traffic: BusTraffic,
  ) {
    this.doubts = traffic.doubts;
  }

  get isControl(): boolean {
    return this.pipe.type === TransferType.Control;
  }

  get isIsochronous(): boolean {
    return this.pipe.type === TransferType.Isochronous;
  }

  restartToggle(expectedPid: Pid): void {
    this.expectedPid = expectedPid;
    this.takenPacket = this.unconfirmed = NONE;
    this.doubts = this.traffic.doubts;
  }

  /** Call it before trusting the toggle or the control stage. True if there was a doubt. */
  forgetIfInDoubt(): boolean {
    if (this.doubts === this.traffic.doubts) return false;
    this.restartToggle(Pid.None);
    this.hasSeenSetup = false;
    return true;
  }
}
