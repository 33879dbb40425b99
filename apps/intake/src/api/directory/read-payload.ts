import { Refusal, invalidInput } from '#contracts';
import type { Finding, Operation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { isJsonObject } from '#formats';
import { checkOperationCount } from '../../submissions/operation-count.js';
import { refuseFaultyRecords } from './receipt-checks.js';
import { SectionReader } from './section-reader.js';
import { SECTIONS, pascalCase } from './sections.js';
import { WireNames } from './wire-names.js';

/** Translates a /submit body into operations, or refuses it whole with every fault. */
export function readPayload(
  body: unknown,
  dictionary: Dictionary,
  limit: number,
): { operations: Operation[]; warnings: Finding[] } {
  if (!isJsonObject(body))
    throw invalidInput('invalid_payload', [
      { at: '$', message: 'The body must be a JSON object.' },
    ]);
  const names = new WireNames(SECTIONS.map(({ array }) => array));
  const arrays = names.read(body).map((items, index): unknown[] => {
    if (items === null || Array.isArray(items)) return items ?? [];
    throw invalidInput('invalid_payload', [
      { at: pascalCase(SECTIONS[index]!.array), message: 'It must be an array.' },
    ]);
  });
  const warnings = names.warnings();
  const count = arrays.reduce((sum, items) => sum + items.length, 0);
  if (count === 0 && warnings[0])
    throw new Refusal(
      'invalid',
      'no_operations',
      `The submission holds no operations. ${warnings[0].message}`,
    );
  checkOperationCount(count, limit);

  const readers = SECTIONS.map((section, index) => new SectionReader(section, arrays[index]!));
  const faults = readers.flatMap((reader) => reader.faults);
  if (faults.length > 0) throw invalidInput('invalid_payload', faults);
  const operations = ([] as Operation[]).concat(...readers.map((reader) => reader.operations));
  refuseFaultyRecords(
    operations,
    readers.flatMap((reader) => reader.withoutOp),
    dictionary,
  );
  return { operations, warnings: [...warnings, ...readers.flatMap((reader) => reader.warnings())] };
}
