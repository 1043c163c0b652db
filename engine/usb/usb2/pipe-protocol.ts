import type { Pid } from '../../trace/vocabulary.ts';
import type { Flow } from './flow.ts';

/** What the host and a device exchange on one pipe, whether directly or in two halves through a hub. */
export interface PipeProtocol {
  /**
   * Opens a transfer at this transaction if the exchange shows that one is under way. `data` is the exchange's data
   * packet, or `NONE`; `isStalled` says that the device answers it with STALL.
   */
  start(flow: Flow, transaction: number, token: Pid, data: number, isStalled: boolean): void;
  /** The receiver took the packet that the transactions in `pieces` carry. */
  deliver(flow: Flow, token: Pid, pieces: readonly number[]): void;
  /** The data of this transaction was sound, but no handshake was recorded. */
  leaveUnconfirmed(flow: Flow, token: Pid, transaction: number): void;
}
