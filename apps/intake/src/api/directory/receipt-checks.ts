import { OLDEST_AGE_IN_YEARS } from '#biobank';
import { Refusal, valueOf } from '#contracts';
import type { Operation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { parseIsoDuration } from '#formats';
import { findDuplicates, quote } from '#rules';
import { REQUIRED_IN_TEXT_FORM, SECTIONS, pascalCase, pathOf, sectionOf } from './sections.js';

const MOST_LINES = 1000;

/** The checks that the original answers in its Text form: here a line for each fault. */
export function refuseFaultyRecords(
  operations: Operation[],
  withoutOp: Operation[],
  dictionary: Dictionary,
): void {
  const lines = [
    ...duplicateLines(operations, dictionary),
    ...withoutOp.map((operation) => line(operation, 'Invalid Op: it must be Submit or Delete.')),
  ];
  for (const operation of operations) {
    if (operation.op === 'put' && operation.layout.type === 'sample')
      addSampleFaults(operation, lines);
  }
  if (lines.length === 0) return;
  const rest = lines.length > MOST_LINES ? [`And ${lines.length - MOST_LINES} more.`] : [];
  throw new Refusal(
    'invalid',
    'invalid_records',
    [...lines.slice(0, MOST_LINES), ...rest].join('\n'),
  );
}

function duplicateLines(operations: Operation[], dictionary: Dictionary): string[] {
  const duplicates = findDuplicates(dictionary, operations);
  if (duplicates.length === 0) return [];
  const sections = SECTIONS.filter(({ layout }) =>
    duplicates.some(({ first }) => first.layout === layout),
  );
  return [
    `The submission holds duplicate records in: ${sections.map(({ type }) => pascalCase(type)).join('.')}`,
    ...duplicates.map(({ operation, first }) =>
      line(operation, `It has the same key as ${placeOf(first)}.`),
    ),
  ];
}

function addSampleFaults(sample: Operation, lines: string[]): void {
  for (const name of REQUIRED_IN_TEXT_FORM) {
    if (!valueOf(sample, name))
      lines.push(line(sample, `Invalid ${pascalCase(name)}: a Submit needs one.`));
  }
  const fault = ageFault(sample);
  if (fault) lines.push(line(sample, fault));
}

function ageFault(sample: Operation): string | undefined {
  const age = valueOf(sample, 'age_at_donation') as string | undefined;
  if (age === undefined) {
    return valueOf(sample, 'year_of_birth')
      ? undefined
      : 'At least one of AgeAtDonation or YearOfBirth must be provided.';
  }
  if (Number(age) > OLDEST_AGE_IN_YEARS)
    return `Invalid AgeAtDonation: ${quote(age)} is over ${OLDEST_AGE_IN_YEARS}.`;
  return parseIsoDuration(age)
    ? undefined
    : `Invalid AgeAtDonation: ${quote(age)} is neither whole years nor an ISO 8601 duration.`;
}

function placeOf({ layout, position }: Operation): string {
  return pathOf(sectionOf(layout.type)!, position);
}

function line(operation: Operation, fault: string): string {
  const key = sectionOf(operation.layout.type)!.key.filter((name) => valueOf(operation, name));
  const pairs = key.map(
    (name) => `${pascalCase(name)}: ${quote(valueOf(operation, name)).slice(1, -1)}`,
  );
  return `${pairs.join('; ')} (${placeOf(operation)}) - ${fault}`;
}
