import type { RowLimits } from '#formats';
import { cellTooLarge } from '../faults.js';
import { unescapeText } from './escapes.js';

/** Joins the runs of a shared or inline string, without the readings that gloss Japanese text. */
export class RichText {
  private joined = '';
  private run?: string;
  private isPhonetic = false;

  constructor(private readonly limits: RowLimits) {}

  open(name: string): void {
    if (name === 't') this.run = this.isPhonetic ? undefined : '';
    else if (name === 'rPh') this.isPhonetic = true;
  }

  text(text: string): void {
    if (this.run === undefined) return;
    if ((this.run += text).length > this.limits.maxCellBytes * 7) throw cellTooLarge(this.limits);
  }

  close(name: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    if (name !== 't' || this.run === undefined) return;
    this.joined += unescapeText(this.run);
    this.run = undefined;
    if (this.joined.length > this.limits.maxCellBytes) throw cellTooLarge(this.limits);
  }

  take(): string {
    const { joined } = this;
    this.joined = '';
    return joined;
  }
}
