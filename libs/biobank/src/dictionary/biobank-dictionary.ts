import type { Dictionary, RecordType } from '#dictionary';
import { codeLists } from './code-lists.js';
import { TISSUE_ONLY_PRESERVATION, sample } from './sample.js';
import { coded, donorReference, ontologyOf, versionFitsOntology } from './shared-properties.js';

export const BIOBANK = 'biobank';

const diagnosis: RecordType = {
  key: ['individual_reference_id', 'date_diagnosed', 'diagnosis_code'],
  key_ignores_case: true,
  properties: {
    individual_reference_id: donorReference,
    date_diagnosed: {
      type: 'date_time',
      title: 'Date diagnosed',
      required: true,
      not_in_future: true,
    },
    diagnosis_code: coded('disease', 'Diagnosis code', true),
    ...ontologyOf('diagnosis_code', true),
  },
  rules: [versionFitsOntology('diagnosis_code')],
};

const treatment: RecordType = {
  key: ['individual_reference_id', 'date_treated', 'treatment_code'],
  key_ignores_case: true,
  properties: {
    individual_reference_id: donorReference,
    date_treated: { type: 'date_time', title: 'Date treated', required: true, not_in_future: true },
    treatment_code: coded('treatment', 'Treatment code', true),
    treatment_location: coded('treatment_location', 'Treatment location', true),
    ...ontologyOf('treatment_code', true),
  },
  rules: [versionFitsOntology('treatment_code')],
};

/** The first version on a new site. Importing a code list makes the next. */
export const biobankDictionary: Dictionary = {
  name: BIOBANK,
  version: '1.0.0',
  types: { sample, diagnosis, treatment },
  code_lists: codeLists,
  options: {
    [TISSUE_ONLY_PRESERVATION]:
      'A storage temperature requires a preservation type for tissue only.',
  },
  model: BIOBANK,
};
