import type { Alias, Condition, RecordType, Rule } from '#dictionary';
import { EMBEDDING_MEDIA } from './code-lists.js';
import { EXTRACTED, TISSUE, TISSUE_SPECIMEN } from './materials.js';
import { coded, donorReference, ontologyOf, versionFitsOntology } from './shared-properties.js';
import { BIOPSY, SURGERY } from './terms.js';

export const TISSUE_ONLY_PRESERVATION = 'preservation_for_tissue_only';

const isTissue: Condition = { property: 'material_type', attribute: 'groups', includes: TISSUE };
const isExtracted: Condition = {
  property: 'material_type',
  attribute: 'groups',
  includes: EXTRACTED,
};
const needsProcedure: Condition = { property: 'material_type', attribute: 'requires_procedure' };
const needsPreservation: Condition = {
  all: [
    { property: 'storage_temperature', attribute: 'requires_preservation_type' },
    { any: [{ not: { option: TISSUE_ONLY_PRESERVATION } }, isTissue] },
  ],
};

function required(property: string, when: Condition, because: string): Rule {
  return { rule: 'required', property, when, because };
}

function tissueTakenBy(value: string, procedure: string): Alias {
  return {
    property: 'material_type',
    value,
    set: { material_type: TISSUE_SPECIMEN, extraction_procedure: procedure },
  };
}

export const sample: RecordType = {
  key: ['individual_reference_id', 'barcode', 'collection_name'],
  key_ignores_case: true,
  properties: {
    individual_reference_id: donorReference,
    barcode: { type: 'string', title: 'Barcode', required: true },
    collection_name: { type: 'string', title: 'Collection name', max_length: 250 },
    date_created: { type: 'date', title: 'Date created', required: true, not_in_future: true },
    material_type: coded('material_type', 'Material type', true),
    storage_temperature: coded('storage_temperature', 'Storage temperature', true),
    preservation_type: coded('preservation_type', 'Preservation type'),
    sample_content: coded('disease', 'Sample content'),
    sample_content_method: coded('sample_content_method', 'Sample content method'),
    extraction_site: coded('body_organ', 'Extraction site'),
    ...ontologyOf('extraction_site'),
    extraction_procedure: coded('extraction_procedure', 'Extraction procedure'),
    sex: coded('sex', 'Sex'),
    age_at_donation: { type: 'duration', title: 'Age at donation' },
    year_of_birth: { type: 'integer', title: 'Year of birth', minimum: 1000, maximum: 9999 },
  },
  aliases: [
    tissueTakenBy('Core biopsy', BIOPSY),
    tissueTakenBy('Tissue sample', SURGERY),
    ...EMBEDDING_MEDIA.map((value) => ({
      property: 'storage_temperature',
      value,
      set: { storage_temperature: 'RT', preservation_type: value },
    })),
  ],
  rules: [
    required('preservation_type', needsPreservation, 'at this storage temperature'),
    {
      rule: 'belongs',
      property: 'preservation_type',
      attribute: 'storage_temperatures',
      to: 'storage_temperature',
      // A type with no temperature, such as N/A, fits wherever none is required.
      when: {
        any: [
          needsPreservation,
          { property: 'preservation_type', attribute: 'storage_temperatures' },
        ],
      },
    },
    required('sample_content', { present: 'sample_content_method' }, 'when a method is given'),
    required(
      'sample_content_method',
      { all: [{ present: 'sample_content' }, { not: isExtracted }] },
      `with a sample content, unless the material is in the ${EXTRACTED} group`,
    ),
    ...['extraction_site', 'extraction_site_ontology', 'extraction_site_ontology_version'].map(
      (property) => required(property, isTissue, `for materials in the ${TISSUE} group`),
    ),
    versionFitsOntology('extraction_site'),
    required('extraction_procedure', needsProcedure, 'for this material type'),
    {
      rule: 'belongs',
      property: 'extraction_procedure',
      attribute: 'material_types',
      to: 'material_type',
      when: needsProcedure,
    },
    required(
      'age_at_donation',
      { not: { present: 'year_of_birth' } },
      'when there is no year of birth',
    ),
    { rule: 'named', name: 'plausible_age' },
  ],
};
