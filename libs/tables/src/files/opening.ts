import type { ReadLimits, ReadOptions } from '#contracts';
import type { Allowance } from './packing/allowance.js';
import type { Spool } from './packing/spool.js';

export type TextOptions = Pick<ReadOptions, 'encoding' | 'delimiter'>;

/** What all the parts of one opened file share. */
export interface Opening {
  options: TextOptions;
  limits: ReadLimits;
  allowance: Allowance;
  spool: Spool;
}
