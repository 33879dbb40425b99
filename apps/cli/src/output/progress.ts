import { SingleBar } from 'cli-progress';
import type { Screen } from '../surroundings.js';

const STEPS = 1000;

/** One bar at a time, and only on a terminal. */
export class Progress {
  private bar: SingleBar | undefined;
  private isOn: boolean;

  constructor(private readonly screen: Screen) {
    this.isOn = screen.isTTY === true;
  }

  /** Without a share from 0 to 1, it shows the label and the time that has passed. */
  show(label: string, share?: number): void {
    if (!this.isOn) return;
    const value = Math.round(STEPS * Math.min(share ?? 0, 1));
    const payload = { label, isKnown: share !== undefined };
    if (this.bar) return this.bar.update(value, payload);
    this.bar = new SingleBar({
      stream: this.screen,
      clearOnComplete: true,
      // Its other way switches the terminal's wrapping off, which a killed process would leave so.
      linewrap: true,
      format: (_options, { progress, startTime }, shown: typeof payload) => {
        const bar = '='.repeat(Math.round(30 * progress)).padEnd(30);
        const measure = shown.isKnown ? ` [${bar}] ${Math.floor(100 * progress)}%` : '';
        return `${shown.label.padEnd(10)}${measure} ${Math.round((Date.now() - startTime) / 1000)}s`;
      },
    });
    this.bar.start(STEPS, value, payload);
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  turnOff(): void {
    this.clear();
    this.isOn = false;
  }
}
