import type { Code, CodeList } from '#dictionary';
import { EXTRACTED, FLUID, TISSUE, materialTypes } from './materials.js';
import { bodyOrgans, diseases, extractionProcedures, treatments } from './terms.js';

export const EMBEDDING_MEDIA = ['Paraffin', 'Resin (EM)', 'Resin (LM)'];

function numbered(values: string[]): Code[] {
  return values.map((value, index) => ({ id: index + 1, value, sort_order: index + 1 }));
}

export const codeLists: Record<string, CodeList> = {
  material_type: materialTypes,
  material_type_group: { codes: numbered([FLUID, TISSUE, EXTRACTED]) },
  storage_temperature: {
    attributes: { requires_preservation_type: {} },
    codes: [
      { id: 1, value: 'RT', sort_order: 1, attributes: { requires_preservation_type: true } },
      { id: 2, value: '2°C to 10°C', sort_order: 2 },
      { id: 3, value: '-18°C to -35°C', sort_order: 3 },
      { id: 4, value: '-60°C to -85°C', sort_order: 4 },
      { id: 5, value: 'Liquid nitrogen liquid phase', sort_order: 5 },
      { id: 7, value: 'Liquid nitrogen vapor phase', sort_order: 6 },
      { id: 6, value: 'Other', sort_order: 7 },
    ],
  },
  preservation_type: {
    attributes: { storage_temperatures: { list: 'storage_temperature' } },
    codes: [
      { id: 4, value: 'N/A', sort_order: 0 },
      ...numbered(EMBEDDING_MEDIA).map((code) => ({
        ...code,
        attributes: { storage_temperatures: ['RT'] },
      })),
    ],
  },
  sex: {
    codes: [
      ...numbered(['Male', 'Female']),
      { id: 4, value: 'Undifferentiated', sort_order: 3 },
      { id: 3, value: 'Unknown', sort_order: 4 },
    ],
  },
  sample_content_method: {
    codes: numbered(['Macroscopic Assessment', 'Microscopic Assessment', 'Centrifuge', 'Other']),
  },
  treatment_location: { codes: numbered(['Oral Medication', 'Targeted Radiotherapy', 'Other']) },
  ontology: { codes: numbered(['SNOMED-CT', 'Demo']) },
  ontology_version: {
    attributes: { ontologies: { list: 'ontology' } },
    codes: [
      { id: 1, value: '25', attributes: { ontologies: ['SNOMED-CT'] } },
      { id: 2, value: '1', attributes: { ontologies: ['Demo'] } },
    ],
  },
  disease: diseases,
  body_organ: bodyOrgans,
  treatment: treatments,
  extraction_procedure: extractionProcedures,
};
