import { AGE_RANGES_IN_ORDER, DONOR_BANDS, SHARE_BANDS } from '#biobank';
import type { Band } from '#biobank';
import { linkedValues } from '#dictionary';
import type { Code, Dictionary } from '#dictionary';

type Item = Record<string, unknown>;
type ListView = (dictionary: Dictionary) => Item[];

// The original's usage counts are always 0 here: a true one could describe a single donor.

export function codesOf({ code_lists: lists }: Dictionary, list: string): Code[] {
  return (lists[list]?.codes ?? []).toSorted(
    (a, b) => (a.sort_order ?? a.id) - (b.sort_order ?? b.id),
  );
}

/** The codes of `list` whose `attribute` names `owner`. */
export function codesLinkedTo(
  dictionary: Dictionary,
  list: string,
  attribute: string,
  owner: Code,
): Code[] {
  return codesOf(dictionary, list).filter((code) =>
    linkedValues(code, attribute).includes(owner.value),
  );
}

function idsOf(dictionary: Dictionary, list: string, values: string[]): number[] {
  return codesOf(dictionary, list)
    .filter(({ value }) => values.includes(value))
    .map(({ id }) => id);
}

function listOf(
  list: string,
  text: 'Value' | 'Description',
  more: (code: Code, dictionary: Dictionary) => Item = () => ({}),
): ListView {
  return (dictionary) =>
    codesOf(dictionary, list).map((code) => ({
      Id: code.id,
      [text]: code.value,
      SortOrder: code.sort_order ?? code.id,
      ...more(code, dictionary),
    }));
}

function termsOf(
  list: string,
  more: (code: Code, dictionary: Dictionary) => Item = () => ({}),
): ListView {
  return (dictionary) =>
    codesOf(dictionary, list).map((code) => ({
      OntologyTermId: code.value,
      Description: code.label ?? code.value,
      OtherTerms: code.synonyms?.join(', ') ?? null,
      MatchingOtherTerms: [],
      NonMatchingOtherTerms: [],
      DisplayOnDirectory: true,
      ...more(code, dictionary),
    }));
}

function bandsOf(bands: Band[], bound: (value: number) => unknown = (value) => value): ListView {
  const shown = (value: number | undefined): unknown => (value === undefined ? null : bound(value));
  return () =>
    bands.map(({ id, label, lower, upper }, index) => ({
      Id: id,
      Description: label,
      SortOrder: index + 1,
      LowerBound: shown(lower),
      UpperBound: shown(upper),
      SampleSetsCount: 0,
    }));
}

function asDuration(months: number): string {
  const size = Math.abs(months);
  return `${months < 0 ? '-' : ''}P${size > 0 && size % 12 === 0 ? `${size / 12}Y` : `${size}M`}`;
}

const diseases = termsOf('disease', () => ({
  CollectionCapabilityCount: 0,
  AssociatedDataTypes: [],
}));
const ASSESSMENTS = ['Affected', 'Non-affected', 'Not applicable'];

/** By the name under /api. A list is also found by the name of the property that uses it. */
export const REFERENCE_LISTS: Record<string, ListView> = {
  MaterialType: listOf('material_type', 'Description', (code) => ({
    MaterialDetailCount: 0,
    UsedByExtractionProcedures: code.attributes?.requires_procedure === true,
  })),
  MaterialTypeGroup: listOf('material_type_group', 'Description', (group, dictionary) => {
    const members = codesLinkedTo(dictionary, 'material_type', 'groups', group).map(
      ({ value }) => value,
    );
    return { MaterialTypes: members, MaterialTypeCount: members.length };
  }),
  StorageTemperature: listOf('storage_temperature', 'Value', (code) => ({
    SampleSetsCount: 0,
    IsInUse: false,
    RequiresPreservationType: code.attributes?.requires_preservation_type === true,
  })),
  PreservationType: listOf('preservation_type', 'Value', (code, dictionary) => {
    const temperature = linkedValues(code, 'storage_temperatures').slice(0, 1);
    return {
      StorageTemperatureId: idsOf(dictionary, 'storage_temperature', temperature)[0] ?? null,
      StorageTemperatureName: temperature[0] ?? '',
      PreservationTypeCount: 0,
    };
  }),
  Sex: listOf('sex', 'Description', () => ({ SexCount: 0 })),
  SampleContentMethod: listOf('sample_content_method', 'Value'),
  TreatmentLocation: listOf('treatment_location', 'Value'),
  Ontology: listOf('ontology', 'Value', (ontology, dictionary) => ({
    OntologyVersions: codesLinkedTo(dictionary, 'ontology_version', 'ontologies', ontology).map(
      ({ value }) => value,
    ),
  })),
  OntologyVersion: listOf('ontology_version', 'Value', (code) => ({
    Ontologies: linkedValues(code, 'ontologies'),
  })),
  ExtractionProcedure: termsOf('extraction_procedure', (code, dictionary) => ({
    MaterialTypeIds: idsOf(dictionary, 'material_type', linkedValues(code, 'material_types')),
    MaterialDetailsCount: 0,
  })),
  DiseaseStatus: diseases,
  SampleContent: diseases,
  DiagnosisCode: diseases,
  BodyOrgan: termsOf('body_organ'),
  ExtractionSite: termsOf('body_organ'),
  Treatment: termsOf('treatment'),
  TreatmentCode: termsOf('treatment'),
  AgeRange: bandsOf(AGE_RANGES_IN_ORDER, asDuration),
  DonorCount: bandsOf(DONOR_BANDS),
  CollectionPercentage: bandsOf(SHARE_BANDS),
  MacroscopicAssessment: () =>
    ASSESSMENTS.map((text, index) => ({
      Id: index + 1,
      Description: text,
      SortOrder: index + 1,
      SampleSetsCount: 0,
    })),
};
