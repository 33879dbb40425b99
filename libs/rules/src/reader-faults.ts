import { LEFT_OUT } from '#contracts';
import type { Fault, Operation } from '#contracts';

/**
 * The table reader knows why a cell is wrong, where the validator sees only that it is. So its
 * fault stands for the field, and one that names no field stands for the whole record.
 */
export function withReaderFaults({ faults: read }: Operation, found: Fault[]): Fault[] {
  if (!read) return found;
  const fields = new Set(read.filter(({ code }) => code !== LEFT_OUT).map(({ field }) => field));
  return fields.has(undefined)
    ? read
    : [...read, ...found.filter(({ field }) => !fields.has(field))];
}
