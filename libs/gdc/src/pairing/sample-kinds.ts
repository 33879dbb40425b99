import type { LinkedRecord } from '#rules';
import { textIn } from './pair.js';

export type Tissue = 'tumor' | 'normal';

/** Best first for a case with blood cancer, each with the newer dictionaries' `specimen_type`. */
const NORMALS: [sampleType: string, specimenType: RegExp][] = [
  ['Blood Derived Normal', /^(Peripheral .*Blood|Buffy Coat|Granulocytes)/],
  ['Bone Marrow Normal', /^(Whole )?Bone Marrow/],
  ['Mononuclear Cells from Bone Marrow Normal', /^Mononuclear Cells from Bone Marrow/],
  ['Fibroblasts from Bone Marrow Normal', /^Fibroblasts from Bone Marrow/],
  ['Lymphoid Normal', /^Lympho(id|cytes)/],
  ['Buccal Cell Normal', /^Buccal Cells/],
  ['Solid Tissue Normal', /^Solid Tissue/],
];
const LAST_RESORT = 'EBV Immortalized Normal';

const TYPES = NORMALS.map(([sampleType]) => sampleType);
const WITH_BLOOD_CANCER = [...TYPES, LAST_RESORT];
const WITHOUT_BLOOD_CANCER = [...TYPES.toReversed(), LAST_RESORT];

const TUMOR_TYPE = /tumou?r|cancer|metasta|recurrent|new primary|xenograft|neoplasm/i;
const TUMOR_DESCRIPTOR = /^(Primary|New Primary|Metastatic|Recurrence|Xenograft)$/;

/** All that a sample's fields call it: nothing where they do not say, and both where they differ. */
export function tissuesOf(sample: LinkedRecord): Tissue[] {
  const type = textIn(sample, 'sample_type');
  const tissue = textIn(sample, 'tissue_type').toLowerCase();
  const said: Tissue[] = [];
  if (/\bnormal\b/i.test(type)) said.push('normal');
  else if (TUMOR_TYPE.test(type)) said.push('tumor');
  if (tissue === 'tumor' || tissue === 'normal') said.push(tissue);
  const isDescribed = TUMOR_DESCRIPTOR.test(textIn(sample, 'tumor_descriptor'));
  return said.length === 0 && isDescribed ? ['tumor'] : said;
}

/** The sample type by which a normal sample is ranked. Undefined for one that neither order has. */
export function normalTypeOf(sample: LinkedRecord): string | undefined {
  const type = textIn(sample, 'sample_type');
  if (WITH_BLOOD_CANCER.includes(type)) return type;
  const specimen = textIn(sample, 'specimen_type');
  if (specimen === 'EBV Immortalized') return LAST_RESORT;
  return NORMALS.find(([, spellings]) => spellings.test(specimen))?.[0];
}

/** Lower is better. */
export function rankOfNormal(type: string | undefined, hasBloodCancer: boolean): number {
  const order = hasBloodCancer ? WITH_BLOOD_CANCER : WITHOUT_BLOOD_CANCER;
  return type ? order.indexOf(type) : order.length;
}
