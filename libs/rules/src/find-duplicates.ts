import type { Fault, Operation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { recordReaders } from './record-reader.js';
import { Suggester } from './suggester.js';

export interface Duplicate {
  operation: Operation;
  first: Operation;
}

/** Operations on a record that an earlier operation in the list already names. */
export function findDuplicates(dictionary: Dictionary, operations: Operation[]): Duplicate[] {
  const readerOf = recordReaders(dictionary, { receivedAt: Infinity, suggester: new Suggester(0) });
  const seen = new Map<string, Map<string, Operation>>();
  const duplicates: Duplicate[] = [];
  for (const operation of operations) {
    const { type } = operation.layout;
    const reader = readerOf(type);
    const faults: Fault[] = [];
    const key = reader?.keyOf(reader.readKey(operation, faults));
    if (key === undefined || faults.some(({ code }) => code === 'required')) continue;

    const ofType = seen.get(type) ?? seen.set(type, new Map()).get(type)!;
    const first = ofType.get(key);
    if (first) duplicates.push({ operation, first });
    else ofType.set(key, operation);
  }
  return duplicates;
}
