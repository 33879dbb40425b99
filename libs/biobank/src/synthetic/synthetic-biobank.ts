import { bodyOrgans, diseases } from '../dictionary/terms.js';

// Made-up donors, in the Directory's wire form, for the demo and the benchmark.

export type WireRecord = Record<string, string | number>;

export const SAMPLES_PER_DONOR = 4;

const COLLECTIONS = ['Northern cohort', 'Southern cohort', 'Hospital archive'];
const STORED_AS: WireRecord[] = [
  { materialType: 'Plasma', storageTemperature: '-60°C to -85°C' },
  { materialType: 'Serum', storageTemperature: '-60°C to -85°C' },
  { materialType: 'DNA', storageTemperature: '-18°C to -35°C' },
  { materialType: 'Whole blood', storageTemperature: '2°C to 10°C' },
  { materialType: 'Buffy coat', storageTemperature: 'Liquid nitrogen vapor phase' },
  { materialType: 'Urine', storageTemperature: '-18°C to -35°C' },
  {
    materialType: 'Tissue specimen',
    storageTemperature: 'RT',
    preservationType: 'Paraffin',
    extractionProcedure: '86273004',
    extractionSite: bodyOrgans.codes[0]!.value,
    extractionSiteOntology: 'Demo',
    extractionSiteOntologyVersion: '1',
  },
];

/** A well-mixed number below `range` that depends only on its arguments. */
function draw(index: number, salt: number, range: number): number {
  let mixed = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(salt, 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
  mixed = Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39);
  return ((mixed ^ (mixed >>> 15)) >>> 0) % range;
}

function pick<Item>(items: Item[], index: number, salt: number): Item {
  return items[draw(index, salt, items.length)]!;
}

function visitOf(donor: number): { id: string; year: number; date: string; disease: string } {
  const year = 2010 + draw(donor, 1, 14);
  return {
    id: `SYN-${String(donor).padStart(7, '0')}`,
    year,
    date: `${year}-0${1 + draw(donor, 2, 9)}-${10 + draw(donor, 3, 18)}T09:30:00Z`,
    disease: pick(diseases.codes, donor, 4).value,
  };
}

/** One donor in five has samples with no content, which their diagnosis has to place. */
function hasContent(donor: number): boolean {
  return donor % 5 !== 0;
}

export function syntheticSample(index: number): WireRecord {
  const donor = Math.floor(index / SAMPLES_PER_DONOR);
  const { id, year, date, disease } = visitOf(donor);
  const age = 19 + draw(donor, 5, 65);
  return {
    individualReferenceId: id,
    barcode: `BC${String(index).padStart(9, '0')}`,
    collectionName: pick(COLLECTIONS, donor, 6),
    dateCreated: date,
    sex: pick(['Female', 'Male'], donor, 7),
    ageAtDonation: age,
    yearOfBirth: year - age,
    ...pick(STORED_AS, index, 8),
    ...(hasContent(donor) && {
      sampleContent: disease,
      sampleContentMethod: 'Microscopic Assessment',
    }),
  };
}

export function syntheticDiagnosis(donor: number): WireRecord {
  const { id, date, disease } = visitOf(donor);
  return {
    individualReferenceId: id,
    dateDiagnosed: date,
    diagnosisCode: disease,
    diagnosisCodeOntology: 'Demo',
    diagnosisCodeOntologyVersion: '1',
  };
}
