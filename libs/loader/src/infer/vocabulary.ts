import { wordsOf } from './names.js';

/** What the headings of columns and the names of tables say of their values. */

const SURE_ID = 'id|identifier|uuid|guid|key|pk|fk|ref';
const ID = `${SURE_ID}|no|nr|num|number|code`;
const PERSON =
  'patient|pat|pt|participant|subject|subj|person|individual|donor|case|member|volunteer|respondent|proband|child|client|customer|user';

const SURE_ID_ENDING = new RegExp(`(${SURE_ID})$`);
const ID_ENDING = new RegExp(`(${ID})$`);
const BARE_ID = new RegExp(`^(${ID})$`);
const IDENTIFIER = /(^| )(id|ids|identifier|uu?id|guid|udi|key|barcode|accession|serial)( |$)/;
const JOINED_IDENTIFIER = /^(sample|specimen|visit|encounter|record|study|family|site|row)id$/;
const PERSON_ID = new RegExp(
  `^((study|unique|anon)?(${PERSON})(${ID}|name|referenceid)?|id(${PERSON})|[eips]id|ptid|usubjid|mrn|ssn|(nhs|chi|hospital|study)(no|number))$`,
);
const PEOPLE = new RegExp(
  `(^| )(${PERSON}|people|children|demographic|demography)s?( data| table| list| \\d+)?$`,
);

const NAMES_A_THING =
  /^(drug|medication|test|assay|analyte|unit|disease|diagnosis|procedure|gene|panel|event|visit|arm|group) ?name$/;
// Within a word too, since headings such as BIRTHPLACE have no breaks.
const PERSONAL_PARTS = [
  'name',
  'birth(?! ?(weight|order|type|control))',
  'address',
  'street',
  'post ?(al)? ?code',
  'zip',
  'phone',
  'e ?mail',
  'passport',
  'licen[cs]e',
  'maiden',
  'initials',
  'county',
  'country',
  'district',
  'province',
  'village',
  'residence',
  'employer',
  'latitude',
  'longitude',
  'nombre',
  'apellido',
  'naam',
  'adres',
  'strasse',
  'geburt',
  'wohnort',
  'naissance',
];
const PERSONAL_PART = new RegExp(PERSONAL_PARTS.join('|'));
const PERSONAL_ALONE = [
  'first',
  'last',
  'middle',
  'given',
  'family',
  'state',
  'mother',
  'father',
  'spouse',
  'partner',
  'guardian',
  'carer',
  'home',
];
const PERSONAL_WORDS = [
  'dob',
  'pob',
  'born',
  'ssn',
  'mrn',
  'nhs',
  'drivers',
  'addr',
  'city',
  'town',
  'hometown',
  'place',
  'location',
  'fips',
  'lsoa',
  'lat',
  'lon',
  'lng',
  'tel',
  'mobile',
  'fax',
  'ip',
  'url',
  'account',
  'iban',
  'kin',
  'contact',
  'doctor',
  'physician',
  'surgeon',
  'clinician',
  'consultant',
  'attending',
  'referrer',
  'pathologist',
  'technician',
  'borough',
  'parish',
  'nurse',
  'gp',
  'provider',
  'operator',
  'interviewer',
  'author',
  'by',
  'nom',
  'prenom',
  'ville',
  'ciudad',
  'ort',
  'stadt',
  'plz',
];
const PERSONAL_WORD = new RegExp(
  `^(${PERSONAL_ALONE.join('|')})$|(^| )(${PERSONAL_WORDS.join('|')})( |$)`,
);
const FREE_TEXT =
  /(^| )(free ?text|text|notes?|comments?|remarks?|narrative|specify|details?)( |$)/;
const LABEL_IN_DIGITS =
  /zip|post ?(al)? ?code|phone|passport|barcode|(^| )(ssn|mrn|nhs|tel|fax|plz|fips|account)( |$)/;
const TERMINOLOGY = /code( \d+)?$|(^| )(icd|snomed|loinc|version)( |$)/;
const CATEGORY =
  /(^| )(sex|gender|status|type|kind|class|category|group|arm|grade|stage|race|ethnicity|code|outcome|severity)( \d+)?$/;
const SIGNED = /(^| )(change|delta|diff|difference|offset|temp|temperature|balance|z|days?)( |$)/;
const SHARED_BY_MANY = /site|cent(re|er)|clinic|hospital|lab|batch|plate|study|project|arm|group/;

function says(pattern: RegExp): (heading: string) => boolean {
  return (heading) => pattern.test(wordsOf(heading).join(' '));
}

function joined(name: string): string {
  return wordsOf(name).join('');
}

export const namesPeople = says(PEOPLE);
export const namesFreeText = says(FREE_TEXT);
/** Digits that label something, and measure nothing. */
export const namesLabel = says(LABEL_IN_DIGITS);
export const namesTerminology = says(TERMINOLOGY);
export const namesCategory = says(CATEGORY);
/** A quantity of which a value below zero is an ordinary one. */
export const namesSignedQuantity = says(SIGNED);
export const namesDate = says(/date$|(^| )(date|born|died|dob|dod)( |$)/);
export const namesRowNumber = says(/^(row|line|seq|serial|index) ?(id|no|number)?$/);
export const namesRelative = says(/^(parent|mother|father|previous) /);
export const namesGroup = says(SHARED_BY_MANY);

export function namesPerson(heading: string): boolean {
  return PERSON_ID.test(joined(heading));
}

export function namesIdentifier(heading: string): boolean {
  return (
    says(IDENTIFIER)(heading) || JOINED_IDENTIFIER.test(joined(heading)) || namesPerson(heading)
  );
}

export function namesPersonalDetail(heading: string): boolean {
  return (
    !says(NAMES_A_THING)(heading) &&
    [PERSONAL_PART, PERSONAL_WORD].some((each) => says(each)(heading))
  );
}

/** Such as `id` or `no`, which say nothing of what they identify. */
export function isBareId(heading: string): boolean {
  return BARE_ID.test(joined(heading));
}

export function isSameName(one: string, other: string): boolean {
  return joined(one) !== '' && joined(one) === joined(other);
}

/** `visit`, `VisitID`, `id_visit` and `first_visit_id` name the table `visits`. `n_visits` does not. */
export function namesTable(heading: string, table: string): boolean {
  const [whole, singulars] = [joined(heading), singularsOf(table)];
  const words = wordsOf(heading).slice(-6);
  const stems = words
    .map((_, index) => words.slice(index).join(''))
    .filter((ending) => SURE_ID_ENDING.test(ending))
    .map((ending) => ending.replace(SURE_ID_ENDING, ''));
  if (whole.startsWith('id')) stems.push(whole.slice(2));
  const isNamed = (stem: string): boolean => singulars.includes(stem) || stem === joined(table);
  return singulars.includes(whole) || stems.filter(Boolean).some(isNamed);
}

/** `visit_no` may identify one of the `visits`, or count a person's. */
export function numbersTable(heading: string, table: string): boolean {
  return singularsOf(table).includes(joined(heading).replace(ID_ENDING, ''));
}

function singularsOf(table: string): string[] {
  const name = joined(table);
  if (!/[^su]s$/.test(name)) return name ? [name] : [];
  return [
    name.slice(0, -1),
    name.replace(/(?<=[sxh])es$|s$/, ''),
    name.replace(/ies$/, 'y'),
    name.replace(/ses$/, 'sis'),
  ].filter((form) => form !== name);
}
