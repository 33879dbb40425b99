import { CASE_TYPE, own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote } from '#rules';
import type { LinkedRecord } from '#rules';
import { textIn } from '../pairing/pair.js';
import { fieldsOf, isGiven, isPlaceholder } from './check.js';
import type { ReadinessCheck, Subject } from './check.js';

const CLINICAL_TYPES = [CASE_TYPE, 'demographic', 'diagnosis'];

// Dictionaries differ in what they call these, and in which of the types holds them.
const AGE = ['age_at_diagnosis', 'days_to_birth', 'age_at_index'];
const SEX = ['sex_at_birth', 'gender', 'sex'];
const DIAGNOSIS = ['primary_diagnosis'];

function placesOf(dictionary: Dictionary, names: string[]): string[] {
  if (!own(dictionary.types, CASE_TYPE)) return [];
  return CLINICAL_TYPES.flatMap((type) =>
    fieldsOf(dictionary, type, names).map((name) => `${type}.${name}`),
  );
}

function valuesOf(subject: Subject, names: string[]): { record: LinkedRecord; name: string }[] {
  return [subject, ...subject.below]
    .filter(({ type }) => CLINICAL_TYPES.includes(type))
    .flatMap((record) =>
      names.filter((name) => isGiven(record.properties[name])).map((name) => ({ record, name })),
    );
}

function readsClinical(names: string[]): Pick<ReadinessCheck, 'types' | 'below'> {
  return {
    types: (dictionary) => (placesOf(dictionary, names).length > 0 ? [CASE_TYPE] : []),
    below: () => CLINICAL_TYPES,
  };
}

function required(what: string, names: string[], advice: string): ReadinessCheck {
  return {
    code: `MISSING_${what.toUpperCase()}`,
    severity: 'error',
    title: `A case has no ${what}`,
    advice,
    ...readsClinical(names),
    find(subject, { dictionary }) {
      if (valuesOf(subject, names).length > 0) return [];
      return [
        { record: subject, message: `It has no ${placesOf(dictionary, names).join(' or ')}.` },
      ];
    },
  };
}

const clinicalValueUnknown: ReadinessCheck = {
  code: 'CLINICAL_VALUE_UNKNOWN',
  severity: 'warning',
  title: "A case's sex or diagnosis is given as unknown",
  advice: 'Give the value if it is known. Searches by it will not find the case.',
  ...readsClinical([...SEX, ...DIAGNOSIS]),
  find: (subject) =>
    [SEX, DIAGNOSIS].flatMap((names) => {
      const values = valuesOf(subject, names);
      if (!values.every(({ record, name }) => isPlaceholder(textIn(record, name)))) return [];
      return values.slice(0, 1).map(({ record, name }) => ({
        record,
        message: `Its ${name} is ${quote(record.properties[name])}.`,
      }));
    }),
};

export const CLINICAL_CHECKS = [
  required('age', AGE, 'Give each case an age in one of the fields named. Cap it at 90 years.'),
  required('sex', SEX, 'Submit a demographic record for each case.'),
  required('diagnosis', DIAGNOSIS, 'Submit a diagnosis record for each case.'),
  clinicalValueUnknown,
];
