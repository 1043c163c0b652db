import { NS_PER_SECOND } from '../../trace/trace-time.ts';
import type { Timestamp } from '../records.ts';

const MOST_TICKS_FOR_INT32 = 2 ** 30;

/** Turns an interface's 64-bit tick counts into exact seconds and nanoseconds. */
export class PcapngClock {
  private readonly ticksPerSecond: number;
  private readonly exactTicksPerSecond: bigint;

  /** `resolution` is the `if_tsresol` byte: a negative power of 10, or of 2 when its top bit is set. */
  constructor(
    resolution: number,
    private readonly offsetSeconds: number,
  ) {
    this.exactTicksPerSecond = (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f);
    this.ticksPerSecond = Number(this.exactTicksPerSecond);
  }

  get resolutionNs(): number {
    return Math.ceil(NS_PER_SECOND / this.ticksPerSecond);
  }

  read(high: number, low: number, time: Timestamp): void {
    const { ticksPerSecond } = this;
    if (ticksPerSecond > MOST_TICKS_FOR_INT32 || NS_PER_SECOND % ticksPerSecond !== 0)
      return this.readSlowly(high, low, time);
    // The rounded quotient is off by one at most; the remainder is small, so 32-bit arithmetic gives it exactly.
    const estimate = Math.floor((high * 2 ** 32 + low) / ticksPerSecond);
    const remainder = (low - Math.imul(estimate, ticksPerSecond)) | 0;
    const carry = Math.floor(remainder / ticksPerSecond);
    time.seconds = estimate + carry + this.offsetSeconds;
    time.nanoseconds = (remainder - carry * ticksPerSecond) * (NS_PER_SECOND / ticksPerSecond);
  }

  private readSlowly(high: number, low: number, time: Timestamp): void {
    const ticks = (BigInt(high) << 32n) | BigInt(low);
    time.seconds = Number(ticks / this.exactTicksPerSecond) + this.offsetSeconds;
    time.nanoseconds = Number(((ticks % this.exactTicksPerSecond) * BigInt(NS_PER_SECOND)) / this.exactTicksPerSecond);
  }
}
