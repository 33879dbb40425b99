import type { Fault } from '#contracts';
import type { Dictionary, ValueLink } from '#dictionary';
import { quote, shown } from '../quote.js';

export interface Field {
  type: string;
  field: string;
}

export interface LinkField extends Field {
  to: ValueLink;
}

/** A field other than a key whose values must differ, and the end of a sentence that says why. */
export interface UniqueField extends Field {
  because: string;
}

export function linkFieldsOf({ types }: Dictionary): LinkField[] {
  return Object.entries(types).flatMap(([type, { properties }]) =>
    Object.entries(properties).flatMap(([field, { refers: to }]) =>
      to ? [{ type, field, to }] : [],
    ),
  );
}

export function uniqueFieldsOf(dictionary: Dictionary): UniqueField[] {
  const fields = linkFieldsOf(dictionary).flatMap(({ type, field, to }) => [
    { type: to.type, field: to.property, because: `${type}.${field} refers to it` },
    ...(to.relationship === 'one_to_one'
      ? [{ type, field, because: 'it is a one_to_one link' }]
      : []),
  ]);
  const others = fields.filter(({ type, field }) => !dictionary.types[type]!.key.includes(field));
  return [...new Map(others.map((each) => [`${each.type} ${each.field}`, each])).values()];
}

export function orphanFault({ field, to }: LinkField, value: unknown): Fault {
  const message = `${field} ${quote(value)} is an orphan: no ${to.type} has that ${to.property}.`;
  return { code: 'orphan', severity: 'error', field, value: shown(value), message };
}

export function repeatFault({ field, because }: UniqueField, value: unknown, where: string): Fault {
  const message = `${field} ${quote(value)} is also in ${where}. Each value can occur once, since ${because}.`;
  return { code: 'not_unique', severity: 'error', field, value: shown(value), message };
}
