import type { Dictionary } from '#dictionary';
import { headingKey } from '#tables';
import { legalSheetName } from '../workbook/index.js';

export const TYPE_HEADING = 'type';

/** Excel cuts a sheet's name at 31 characters and ignores its case, so two types may share one. */
export function sharesSheetName(type: string, { types }: Dictionary): boolean {
  const keyOf = (name: string): string => headingKey(legalSheetName(name));
  const key = keyOf(type);
  return Object.keys(types).some((other) => other !== type && keyOf(other) === key);
}

/** Whether rows can say what they are, which they cannot where a property has that heading. */
export function allowsTypeColumn(type: string, { types }: Dictionary): boolean {
  return !Object.entries(types[type]!.properties).some(([name, { title = '' }]) =>
    [name, title].some((heading) => headingKey(heading) === TYPE_HEADING),
  );
}
