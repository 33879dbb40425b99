import { wordsOf } from './names.js';

/** What the headings of columns and the names of tables say of their values. */

const ID = 'id|ids|identifier|uuid|guid|key|pk|fk|no|nr|num|number|code|ref';
const PERSON =
  'patient|pat|pt|participant|subject|subj|person|people|individual|donor|case|member|volunteer|respondent|proband|child|children|client|customer|user';

const ID_ENDING = new RegExp(`(${ID})$`);
const BARE_ID = new RegExp(`^(${ID})$`);
const IDENTIFIER = /(^| )(id|ids|identifier|uu?id|guid|udi|key|barcode|accession|serial)( |$)/;
const JOINED_IDENTIFIER = /^(sample|specimen|visit|encounter|record|study|family|site|row)id$/;
const PERSON_ID = new RegExp(
  `^((study|unique|anon)?(${PERSON})(${ID}|name|referenceid)?|id(${PERSON})|[eips]id|ptid|usubjid|mrn|ssn|(nhs|chi|hospital|study)(no|number))$`,
);
const PEOPLE = new RegExp(`(^| )(${PERSON}|demographic|demography)s?( data| table| list| \\d+)?$`);

const NAMES_A_THING =
  /^(drug|medication|test|assay|analyte|unit|disease|diagnosis|procedure|gene|panel|event|visit|arm|group) ?name$/;
// Within a word too, since headings such as BIRTHPLACE have no breaks.
const PERSONAL_PART =
  /name|birth(?! ?(weight|order|type|control))|address|street|post ?(al)? ?code|zip|phone|e ?mail|passport|licen[cs]e|maiden|initials|county|country|district|province|village|residence|employer|latitude|longitude|nombre|apellido|naam|adres|strasse|geburt|wohnort|naissance/;
const PERSONAL_WORD =
  /^(first|last|middle|given|family|state)$|(^| )(dob|pob|born|ssn|mrn|nhs|drivers|addr|city|town|hometown|place|location|fips|lsoa|lat|lon|lng|tel|mobile|fax|ip|url|account|iban|kin|contact|doctor|physician|surgeon|clinician|consultant|nurse|gp|provider|operator|interviewer|author|by|nom|prenom|ville|ciudad|ort|stadt|plz)( |$)/;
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

/** `visit`, `VisitID`, `id_visit` and `first_visit_no` all name the table `visits`. */
export function namesTable(heading: string, table: string): boolean {
  const words = wordsOf(heading);
  const endings = words.slice(-6).map((_, index, last) => last.slice(index).join(''));
  const stems = endings.flatMap((each) => [
    each,
    each.replace(ID_ENDING, ''),
    each.replace(/^id/, ''),
  ]);
  const name = joined(table);
  const forms = [
    name,
    name.replace(/s$/, ''),
    name.replace(/es$/, ''),
    name.replace(/ies$/, 'y'),
    name.replace(/ses$/, 'sis'),
  ];
  return stems.some((stem) => stem !== '' && forms.includes(stem));
}
