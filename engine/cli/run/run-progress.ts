import { scriptName } from '../../vse/script-library.ts';
import type { ProgressLine } from '../terminal/progress-line.ts';

interface Running {
  name: string;
  fraction: number;
}

/** Adds up how far all the runs have got. */
export class RunProgress {
  private readonly running = new Set<Running>();
  private finished = 0;

  constructor(
    private readonly line: ProgressLine,
    private readonly total: number,
  ) {}

  track(scriptPath: string): { advance(fraction: number): void; end(): void } {
    const run = { name: scriptName(scriptPath), fraction: 0 };
    return {
      advance: (fraction) => {
        run.fraction = fraction;
        this.running.add(run);
        this.draw();
      },
      end: () => {
        this.running.delete(run);
        this.finished++;
        this.draw();
      },
    };
  }

  private draw(): void {
    const running = [...this.running];
    if (running.length === 0) return;
    const done = running.reduce((sum, run) => sum + run.fraction, this.finished);
    const names = running.map((run) => run.name).join(', ');
    this.line.show(done / this.total, `${this.finished} of ${this.total} done, running ${names}`);
  }
}
