import type { Value } from '../../csl/values/value.ts';
import { ResultCode } from '../catalogue/codes.ts';
import type { Verdict } from '../run-types.ts';

const VERDICTS = new Map<Value, Verdict>([
  [ResultCode.Failed, 'FAILED'],
  [ResultCode.Passed, 'PASSED'],
  [ResultCode.PassedWarning, 'PASSED_WARNING'],
  [ResultCode.PassedWithNote, 'PASSED_WITH_NOTE'],
  [ResultCode.NotApplicable, 'NOT_APPLICABLE'],
]);

/** `out.Result`, and whether it tells the walk to end. */
export class ResultCell {
  private isLeftFromStart = false;

  constructor(private readonly cell: { value: Value }) {
    cell.value = ResultCode.Progress;
  }

  get verdict(): Verdict | undefined {
    return VERDICTS.get(this.cell.value);
  }

  get isUntouched(): boolean {
    return this.cell.value === ResultCode.Progress;
  }

  get endsWalk(): boolean {
    return !this.isUntouched && !this.isLeftFromStart && this.verdict !== undefined;
  }

  /** A result set in OnStartScript is only a default. The next assignment ends the walk, even of the same value. */
  keepAsDefault(): void {
    if (this.isUntouched) return;
    let { value } = this.cell;
    this.isLeftFromStart = true;
    Object.defineProperty(this.cell, 'value', {
      get: () => value,
      set: (assigned: Value) => {
        value = assigned;
        this.isLeftFromStart = false;
      },
    });
  }
}
