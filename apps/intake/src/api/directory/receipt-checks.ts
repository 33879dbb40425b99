import { OLDEST_AGE_IN_YEARS } from '#biobank';
import { Refusal } from '#contracts';
import type { Operation } from '#contracts';
import { parseIsoDuration } from '#formats';
import { findDuplicates, quote } from '#rules';
import type { DictionaryChecker } from '#rules';
import { REQUIRED_IN_TEXT_FORM, SECTIONS, pascalCase, pathOf, sectionOf } from './sections.js';

const MOST_LINES = 1000;

/** The checks that the original answers in its Text form: here a line for each fault. */
export function refuseFaultyRecords(
  operations: Operation[],
  withoutOp: Set<Operation>,
  checker: DictionaryChecker,
): void {
  const lines = duplicateLines(operations, checker);
  for (const operation of operations) {
    if (withoutOp.has(operation))
      lines.push(line(operation, 'Invalid Op: it must be Submit or Delete.'));
    if (operation.op === 'put' && operation.type === 'sample') {
      for (const fault of sampleFaults(operation)) lines.push(line(operation, fault));
    }
  }
  if (lines.length === 0) return;
  const rest = lines.length > MOST_LINES ? [`And ${lines.length - MOST_LINES} more.`] : [];
  throw new Refusal(
    'invalid',
    'invalid_records',
    [...lines.slice(0, MOST_LINES), ...rest].join('\n'),
  );
}

function duplicateLines(operations: Operation[], checker: DictionaryChecker): string[] {
  const duplicates = findDuplicates(checker, operations);
  if (duplicates.length === 0) return [];
  const sections = SECTIONS.filter(({ type }) =>
    duplicates.some(({ operation }) => operation.type === type),
  );
  return [
    `The submission holds duplicate records in: ${sections.map(({ type }) => pascalCase(type)).join('.')}`,
    ...duplicates.map(({ operation, first }) =>
      line(operation, `It has the same key as ${placeOf(first)}.`),
    ),
  ];
}

function sampleFaults({ properties }: Operation): string[] {
  const faults: string[] = [];
  for (const name of REQUIRED_IN_TEXT_FORM) {
    if (!(name in properties)) faults.push(`Invalid ${pascalCase(name)}: a Submit needs one.`);
  }
  const age = properties.age_at_donation as string | undefined;
  if (age === undefined) {
    if (!('year_of_birth' in properties))
      faults.push('At least one of AgeAtDonation or YearOfBirth must be provided.');
  } else if (Number(age) > OLDEST_AGE_IN_YEARS) {
    faults.push(`Invalid AgeAtDonation: ${quote(age)} is over ${OLDEST_AGE_IN_YEARS}.`);
  } else if (!/^\d{1,3}$/.test(age) && !parseIsoDuration(age)) {
    faults.push(
      `Invalid AgeAtDonation: ${quote(age)} is neither whole years nor an ISO 8601 duration.`,
    );
  }
  return faults;
}

function placeOf({ type, position }: Operation): string {
  return pathOf(sectionOf(type)!, position);
}

function line(operation: Operation, fault: string): string {
  const { type, properties } = operation;
  const key = sectionOf(type)!.key.filter((name) => name in properties);
  const pairs = key.map((name) => `${pascalCase(name)}: ${quote(properties[name]).slice(1, -1)}`);
  return `${pairs.join('; ')} (${placeOf(operation)}) - ${fault}`;
}
