import type { CodeList } from '#dictionary';
import { TISSUE_SPECIMEN } from './materials.js';

// Made-up codes for trying the system out. A site imports its own terms.
function demoTerms(prefix: string, labels: string[]): CodeList {
  return {
    codes: labels.map((label, index) => ({
      id: index + 1,
      value: `DEMO-${prefix}${String(index + 1).padStart(2, '0')}`,
      label,
      placeholder: true,
    })),
  };
}

export const diseases = demoTerms('D', [
  'Asthma',
  'Breast cancer',
  'Colorectal cancer',
  'Type 2 diabetes',
  "Crohn's disease",
  'Rheumatoid arthritis',
  'Lung cancer',
  "Parkinson's disease",
  'Hypertension',
  'Multiple sclerosis',
  'Chronic kidney disease',
  'Psoriasis',
]);
export const bodyOrgans = demoTerms('O', ['Breast', 'Colon', 'Lung', 'Liver', 'Kidney', 'Skin']);
export const treatments = demoTerms('T', [
  'Chemotherapy',
  'Radiotherapy',
  'Insulin therapy',
  'Steroid therapy',
]);

// The two codes that the material aliases stand for.
export const BIOPSY = '86273004';
export const SURGERY = '387713003';

const forTissue = { material_types: [TISSUE_SPECIMEN] };
export const extractionProcedures: CodeList = {
  attributes: { material_types: { list: 'material_type' } },
  codes: [
    { id: 1, value: SURGERY, label: 'Surgical procedure (procedure)', attributes: forTissue },
    { id: 2, value: BIOPSY, label: 'Biopsy (procedure)', attributes: forTissue },
  ],
};
