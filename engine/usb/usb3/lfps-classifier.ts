/** Names LFPS bursts. Their lengths overlap, so the state of the link decides among them. */
import { LfpsType, LinkCommand } from '../../trace/usb3-fields.ts';
import { Direction } from '../../trace/vocabulary.ts';

const US = 1000;
const MS = 1_000_000;

type Signal = readonly [type: LfpsType, shortestNs: number, longestNs: number];

const RESET: Signal = [LfpsType.Reset, 80 * MS, 120 * MS];
const PING: Signal = [LfpsType.Ping, 40, 200];
const POLLING: Signal = [LfpsType.Polling, 600, 1400];
const EXIT_U1: Signal = [LfpsType.ExitU1, 300, 2 * MS];
const EXIT_U2: Signal = [LfpsType.ExitU2OrLoopback, 80 * US, 2 * MS];
const WAKE_U3: Signal = [LfpsType.WakeU3, 80 * US, 10 * MS];

const IN_ANY_STATE = [RESET, PING, POLLING, EXIT_U2, WAKE_U3, EXIT_U1];
const IN_POLLING = [RESET, PING, POLLING];
const IN_LOW_POWER = new Map([
  [LinkCommand.LgoU1, [RESET, PING, EXIT_U1, EXIT_U2]],
  [LinkCommand.LgoU2, [RESET, EXIT_U2]],
  [LinkCommand.LgoU3, [RESET, WAKE_U3]],
]);

export class LfpsClassifier {
  private allowed: readonly Signal[] = IN_ANY_STATE;
  private readonly lastType = new Map<Direction, LfpsType>();

  linkCommand(command: LinkCommand): void {
    if (command === LinkCommand.Lxu) this.allowed = IN_ANY_STATE;
    else this.allowed = IN_LOW_POWER.get(command) ?? this.allowed;
  }

  trainingSet(): void {
    this.allowed = IN_ANY_STATE;
    this.lastType.clear();
  }

  classify(direction: Direction, durationNs: number, isCutOff: boolean): LfpsType {
    const fitting = this.allowed.find(([, shortest, longest]) => durationNs >= shortest && durationNs <= longest);
    const isKnownState = this.allowed !== IN_ANY_STATE;
    if (isCutOff && !(isKnownState && fitting) && fitting !== RESET) return LfpsType.Unknown;
    const isDeviceReset = fitting === RESET && direction === Direction.In;
    const type = fitting && !isDeviceReset ? fitting[0] : LfpsType.Illegal;
    // One burst of this length may also be the exit from a U1 that began before the trace.
    const isPolling = type === LfpsType.Polling && this.lastType.get(direction) === type;
    if (isPolling || type === LfpsType.Reset) this.allowed = IN_POLLING;
    this.lastType.set(direction, type);
    return type;
  }
}
