import type { Dictionary } from '#dictionary';
import type { Reading } from '../field-reader.js';
import { recordReaders } from '../record-reader.js';
import { ruleChecker } from '../record-rules.js';
import { Suggester } from '../suggester.js';
import type { Entry } from './entry.js';

// A graph dictionary's rules ask only which properties a record has.
const PRESENT: Reading = {
  given: true,
  value: true,
  json: '',
  code: undefined,
  bad: undefined,
  alias: undefined,
};

/** On each record as it would be stored, since an update can give or clear part of what a rule is about. */
export function checkTypeRules(entries: Entry[], dictionary: Dictionary): void {
  const readerOf = recordReaders(dictionary, { receivedAt: Infinity, suggester: new Suggester(0) });
  const check = ruleChecker({ namedRules: {}, options: [] });
  for (const { definition, draft, before, after, faults } of entries) {
    if (!definition?.rules || !after) continue;
    const reader = readerOf(before?.type ?? draft.type)!;
    check(
      reader,
      reader.fields.map(({ name }) => (Object.hasOwn(after, name) ? PRESENT : undefined)),
      faults,
    );
  }
}
