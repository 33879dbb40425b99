import { fold } from '#dictionary';
import { lookLikeFullNames, looksIdentifying } from './identifying.js';
import { isOwnId } from './kinship.js';
import type { Column } from './table.js';
import {
  namesCategory,
  namesFreeText,
  namesIdentifier,
  namesPersonalDetail,
  namesSignedQuantity,
} from './vocabulary.js';

const MOST_INTEGER_CODES = 12;
/** A column with fewer distinct numbers may be a scale on which -1 is a step. */
const LEAST_QUANTITIES = 8;

/** The values that would be a column's codes, if enough people hold them. */
export interface Candidate {
  column: Column;
  kind: 'categories' | 'lists' | 'stand_ins';
  values: string[];
}

export function candidateOf(column: Column): Candidate | undefined {
  const candidate = byValues(column);
  const objection = candidate && objectionTo(candidate);
  if (objection) column.explain(`No codes, since ${objection}.`);
  return objection ? undefined : candidate;
}

function byValues(column: Column): Candidate | undefined {
  const { draft, profile, heading } = column;
  if (draft.key || column.parent) return undefined;
  const { items = [], missingWords, hasList, hasArray, hasBadList } = profile;
  if (draft.type === 'string') {
    const values = [...items];
    if (values.length < 2 || profile.dates.fits || hasBadList) return undefined;
    return { column, kind: hasList || hasArray ? 'lists' : 'categories', values };
  }
  if (draft.type !== 'integer' && draft.type !== 'float') return undefined;
  const values = [...items].filter((item) => !missingWords.has(item));
  const isFew = values.length >= 2 && values.length <= MOST_INTEGER_CODES;
  if (draft.type === 'integer' && isFew && namesCategory(heading))
    return { column, kind: 'categories', values };
  const special = standIns(column);
  return special.length > 0 ? { column, kind: 'stand_ins', values: special } : undefined;
}

/** Such as -1 among counts, or 999 among ages. */
function standIns({ heading, profile: { numbers, sample } }: Column): string[] {
  if (sample.distinct - numbers.standIns.size < LEAST_QUANTITIES) return [];
  const isApart = (value: number): boolean =>
    value < 0 ? numbers.least >= 0 && !namesSignedQuantity(heading) : value > 3 * numbers.greatest;
  return [...numbers.standIns].filter(isApart).map(String);
}

function objectionTo({ column, kind, values }: Candidate): string | undefined {
  const { heading, profile } = column;
  if (namesIdentifier(heading) || isOwnId(column)) return 'its heading names an identifier';
  if (namesPersonalDetail(heading)) return 'its heading names what can identify a person';
  if (namesFreeText(heading)) return 'its heading names free text';
  if (kind === 'stand_ins') return undefined;
  if (profile.isIdentifiers || values.some((value) => looksIdentifying(value, 'perhaps')))
    return 'its values look like identifiers, names or addresses';
  if (!namesCategory(heading) && lookLikeFullNames(values)) return 'its values look like names';
  const numbers = values.map(Number).filter(Number.isFinite);
  if (column.table.source.sheet.format === 'workbook' && new Set(numbers).size < numbers.length)
    return 'a number cell could stand for two of its values';
  if (new Set(values.map(fold)).size < values.length)
    return 'some of its values differ only in letter case or spacing';
  return undefined;
}
