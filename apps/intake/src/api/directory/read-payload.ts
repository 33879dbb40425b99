import { invalidInput } from '#contracts';
import type { Finding, InputFault, Operation } from '#contracts';
import { isJsonObject } from '#formats';
import { quote } from '#rules';
import type { DictionaryChecker } from '#rules';
import { checkOperationCount } from '../../submissions/operation-count.js';
import { readEnum, readRecord } from './read-record.js';
import { refuseFaultyRecords } from './receipt-checks.js';
import { SECTIONS, pascalCase, pathOf } from './sections.js';
import type { Section } from './sections.js';
import { WireNames } from './wire-names.js';

const OPS = ['none', 'submit', 'delete'];

interface Reading {
  operations: Operation[];
  withoutOp: Set<Operation>;
  warnings: Finding[];
  faults: InputFault[];
}

/** Translates a /submit body into operations, or refuses it whole with every fault. */
export function readPayload(
  body: unknown,
  checker: DictionaryChecker,
  limit: number,
): Pick<Reading, 'operations' | 'warnings'> {
  if (!isJsonObject(body))
    throw invalidInput('invalid_payload', [
      { at: '$', message: 'The body must be a JSON object.' },
    ]);
  const names = new WireNames(SECTIONS.map(({ array }) => array));
  const arrays = names.read(body);
  const notArrays = Object.keys(arrays).filter((name) => !Array.isArray(arrays[name]));
  if (notArrays.length > 0) {
    throw invalidInput(
      'invalid_payload',
      notArrays.map((name) => ({ at: pascalCase(name), message: 'It must be an array.' })),
    );
  }
  const itemsOf = ({ array }: Section): unknown[] => (arrays[array] as unknown[] | undefined) ?? [];
  checkOperationCount(
    SECTIONS.reduce((sum, section) => sum + itemsOf(section).length, 0),
    limit,
  );

  const reading: Reading = {
    operations: [],
    withoutOp: new Set(),
    warnings: names.warnings(),
    faults: [],
  };
  for (const section of SECTIONS) readSection(section, itemsOf(section), reading);
  if (reading.faults.length > 0) throw invalidInput('invalid_payload', reading.faults);
  refuseFaultyRecords(reading.operations, reading.withoutOp, checker);
  return { operations: reading.operations, warnings: reading.warnings };
}

function readSection(section: Section, items: unknown[], reading: Reading): void {
  const { type } = section;
  const wrapperNames = new WireNames(['op', type], type);
  const recordNames = new WireNames(section.fields, type);
  for (const [position, item] of items.entries()) {
    const complain = (path: string[], message: string): void => {
      reading.faults.push({
        at: [pathOf(section, position), ...path.map(pascalCase)].join('.'),
        message,
      });
    };
    const wrapper = isJsonObject(item) ? wrapperNames.read(item, position) : {};
    const op = readEnum(wrapper.op ?? 'none', OPS);
    if (!op) complain(['op'], `${quote(wrapper.op)} is neither Submit nor Delete.`);
    const record = wrapper[type];
    if (!isJsonObject(record)) {
      complain([type], `The ${pascalCase(type)} field is required, and must be an object.`);
      continue;
    }
    const properties = readRecord(
      section,
      recordNames.read(record, position),
      op !== 'submit',
      (field, message) => complain([type, field], message),
    );
    const operation: Operation = {
      op: op === 'submit' ? 'put' : 'delete',
      type,
      position,
      properties,
    };
    reading.operations.push(operation);
    if (op === 'none') reading.withoutOp.add(operation);
  }
  reading.warnings.push(...wrapperNames.warnings(), ...recordNames.warnings());
}
