import { invalidInput, toOperations } from '#contracts';
import type { InputFault, Operation, PlainOperation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { isJsonObject } from '#formats';
import { findDuplicates, shown } from '#rules';
import { checkOperationCount } from '../../submissions/operation-count.js';

/** Checks the shape of a native submission. Its records are checked later, each on its own. */
export function readOperations(body: unknown, dictionary: Dictionary, limit: number): Operation[] {
  const { operations: items, ...others } = isJsonObject(body) ? body : {};
  if (!Array.isArray(items)) {
    throw invalidInput('invalid_request', [
      { at: 'operations', message: 'It must be an array of operations.' },
    ]);
  }
  checkOperationCount(items.length, limit);

  const faults = unknownFields('', others);
  const plain: PlainOperation[] = [];
  for (const [position, item] of (items as unknown[]).entries()) {
    const { op = 'put', type, properties, ...rest } = isJsonObject(item) ? item : {};
    const at = `operations.${position}.`;
    if (op !== 'put' && op !== 'delete')
      faults.push({ at: `${at}op`, message: 'It must be "put" or "delete".' });
    if (typeof type !== 'string')
      faults.push({ at: `${at}type`, message: 'It must name a record type.' });
    if (!isJsonObject(properties))
      faults.push({ at: `${at}properties`, message: 'It must be an object.' });
    faults.push(...unknownFields(at, rest));
    plain.push({ op, type, properties } as PlainOperation);
  }
  if (faults.length > 0) throw invalidInput('invalid_request', faults);

  const operations = toOperations(plain);
  const duplicates = findDuplicates(dictionary, operations).map(({ operation, first }) => ({
    at: `operations.${operation.position}`,
    message: `It names the same record as operations.${first.position}.`,
  }));
  if (duplicates.length > 0) throw invalidInput('duplicate_records', duplicates);
  return operations;
}

function unknownFields(parent: string, fields: object): InputFault[] {
  return Object.keys(fields)
    .slice(0, 20)
    .map((name) => ({ at: parent + shown(name), message: 'There is no such field.' }));
}
