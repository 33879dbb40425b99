import type { LinkedRecord } from '#rules';
import { textIn } from './pair.js';
import type { CaseFamily } from './pair.js';

// An adenolymphoma is a tumour of a salivary gland.
const DISEASE =
  /leuka?emi|(?<!adeno)lymphoma(?!tosum)|myeloma|hodgkin|myelodysplas|myelofibrosis|(myelo|lympho|immuno)proliferative|plasma cell|plasmacytoma|mast cell|ha?ematologic|histiocytes and accessory/i;
const SITE = /^(blood|bone marrow)$|^ha?ematopoietic/i;

const SIGNS: [type: string, property: string, value: RegExp][] = [
  ['case', 'disease_type', DISEASE],
  ['case', 'primary_site', SITE],
  ['diagnosis', 'primary_diagnosis', DISEASE],
  // ICD-O-3 gives 9590 to 9993 to haematopoietic and lymphoid neoplasms.
  ['diagnosis', 'morphology', /^(M-?)?9(59|[6-9]\d)\d(\/|$)/],
  ['diagnosis', 'icd_10_code', /^(C(8[1-9]|9[0-6])|D4[5-7])/],
  ['diagnosis', 'tissue_or_organ_of_origin', SITE],
  ['sample', 'sample_type', /blood derived cancer/i],
];

/** The field that shows a case to have blood cancer. Undefined where none does. */
export function signOfBloodCancer(family: CaseFamily): string | undefined {
  const records = [family, ...family.below.filter((record) => !isOtherDisease(record))];
  for (const [type, property, value] of SIGNS) {
    const found = records.find((each) => each.type === type && value.test(textIn(each, property)));
    if (found) return `${type}.${property}`;
  }
  return undefined;
}

function isOtherDisease({ properties }: LinkedRecord): boolean {
  return (
    properties.diagnosis_is_primary_disease === false ||
    properties.classification_of_tumor === 'Prior primary'
  );
}
