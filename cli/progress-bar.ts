// Shows on a terminal how far flashing has come.
import type { Progress } from '../sdk/index.ts';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

export class ProgressBar {
  private step: Progress['step'] | undefined;
  private began = 0;
  private drawn = 0;

  show({ step, done, total }: Progress): void {
    const now = performance.now();
    if (step !== this.step) [this.step, this.began, this.drawn] = [step, now, 0];
    if (done < total && this.drawn > 0 && now - this.drawn < REDRAW_MS) return;
    this.drawn = now;
    const filled = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '.');
    const rate = done > 0 && step === 'writing' ? `, ${(done / 1.024 / (now - this.began)).toFixed(1)} KiB/s` : '';
    process.stderr.write(`${CLEAR_LINE}${step} [${filled}] ${done} of ${total} bytes${rate}`);
    if (done === total) this.clear();
  }

  clear(): void {
    if (this.step !== undefined) process.stderr.write(CLEAR_LINE);
    this.step = undefined;
  }
}
