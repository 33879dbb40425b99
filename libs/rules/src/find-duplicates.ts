import type { Operation } from '#contracts';
import { fold } from '#dictionary';
import type { DictionaryChecker } from './dictionary-checker.js';
import { Suggester } from './suggester.js';

export interface Duplicate {
  operation: Operation;
  first: Operation;
}

/** Operations on a record that an earlier operation in the list already names. */
export function findDuplicates(checker: DictionaryChecker, operations: Operation[]): Duplicate[] {
  const context = { suggester: new Suggester(0) };
  const seen = new Map<string, Operation>();
  const duplicates: Duplicate[] = [];
  for (const operation of operations) {
    const ofType = checker.forType(operation.type);
    if (!ofType) continue;
    const { values, faults } = ofType.checkKey(operation.properties, context);
    if (faults.some(({ code }) => code === 'required')) continue;
    // A key that is not valid has no stored form, so it is compared as it was sent.
    const key =
      faults.length === 0
        ? ofType.keyOf(values)
        : fold(
            JSON.stringify(
              ofType.type.key.map((name) => values[name] ?? operation.properties[name]),
            ),
          );
    const identity = key + operation.type;
    const first = seen.get(identity);
    if (first) duplicates.push({ operation, first });
    else seen.set(identity, operation);
  }
  return duplicates;
}
