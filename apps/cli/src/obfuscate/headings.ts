import { headingKey } from '#tables';
import { kindOfField } from '#timelines';

export const BIRTH = 'days_to_birth';
export const DIAGNOSIS = 'days_to_diagnosis';

const DATE_WORDS = ['date', 'dates', 'datetime', 'dt', 'dob', 'dod', 'birthday'];
const FILLERS = ['date', 'dates', 'datetime', 'dt', 'year', 'of', 'the', 'at'];
const FORMAT_HINT = /[([].*?[)\]]/g;
/** A dictionary's own properties, which are no events. */
const NO_EVENT = ['index_date', 'created_datetime', 'updated_datetime'];
const AGE_AT_DAY_ZERO = /^age_(at_)?(dx|(dx|diagnosis)_(in_)?years)$/;
const EVENTS: [RegExp, string][] = [
  [/^((patient|subject)_)?(dob|yob|birth|birthday|born)$/, 'birth'],
  [/^((patient|subject)_)?(dod|death|died|deceased)$/, 'death'],
  [/^((initial|first|primary)_)?(pathologic_)?(dx|diag|diagnosis|diagnosed)$/, 'diagnosis'],
  [/^last_(contact|seen|fu|follow_?up)$/, 'last_follow_up'],
  [/^follow_?up$/, 'follow_up'],
  [/^lost_to_follow_?up$/, 'lost_to_followup'],
];

/** The best first. */
export const CASE_HEADINGS = [
  /^cases?submitterid$/,
  /^(cases?|patient|subject|participant|donor|person)(id|number|no|code)?$|^(bcrpatientbarcode|usubjid)$/,
];

function wordsOf(heading: string): string[] {
  return heading
    .replace(FORMAT_HINT, ' ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/\b(birth|death)(date|year)\b/, '$1 $2')
    .replace(/\b(date|year)of(?=\p{L})/u, '$1 of ')
    .replace(/\bd\.o\.([bd])\b/, 'do$1')
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

function eventOf(words: string[]): string {
  const event = words.filter((word) => !FILLERS.includes(word)).join('_');
  return EVENTS.find(([pattern]) => pattern.test(event))?.[1] ?? event;
}

/** The `days_to_` property that a column of dates gives. */
export function dayFieldOf(heading: string): string {
  return `days_to_${eventOf(wordsOf(heading)).replace(/^days_to_/, '') || 'event'}`;
}

export function isDateHeading(heading: string): boolean {
  const words = wordsOf(heading);
  return words.some((word) => DATE_WORDS.includes(word)) && !NO_EVENT.includes(words.join('_'));
}

/** The name under which the rules for timelines know a column of days, ages or years. */
export function timelineFieldOf(heading: string): string | undefined {
  const words = wordsOf(heading);
  const name = words.join('_');
  if (AGE_AT_DAY_ZERO.test(name) && !/day|week|month/i.test(heading)) return 'age_at_index';
  if (kindOfField(name)) return name;
  if (words.includes('age'))
    return /day|week|month|obfuscated/i.test(heading) ? undefined : `${name}_years`;
  const isYear = words.some((word) => word === 'year' || word === 'yob');
  return isYear && !words.includes('edition') ? `year_of_${eventOf(words)}` : undefined;
}

export function isKnownHeading(heading: string): boolean {
  const key = headingKey(heading);
  return (
    key.endsWith('submitterid') ||
    CASE_HEADINGS.some((each) => each.test(key)) ||
    isDateHeading(heading)
  );
}
