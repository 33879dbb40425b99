import type { Properties } from '#contracts';
import { foldCase } from '#dictionary';
import { MS_PER_DAY } from '#formats';
import { ageInMonths } from '../rules/age.js';
import type { AgeValues } from '../rules/age.js';
import { NOT_RECORDED, ageRange } from './bands.js';
import { ANY } from './cell.js';

export const DIAGNOSIS_WINDOW_DAYS = 180;
/** The disease code of samples that have neither a content nor a near diagnosis. */
export const NO_DISEASE = '';
export const NO_DISEASE_LABEL = 'No recorded disease';

/** The rest are in the order of DIMENSIONS. */
export type SampleValues = [content: string, collectionName: string, ...rest: string[]];

/** All that aggregation needs of one record. */
export interface Fact {
  values: SampleValues | [diagnosis: string];
  /** Of a diagnosis, or of a sample whose disease is still to be found. Otherwise 0. */
  day: number;
}

/** A donor's facts, each with the number of records that gave it. */
export type DonorFacts = [fact: Fact, records: number][];

export interface PlacedSamples {
  disease: string;
  values: SampleValues;
  samples: number;
}

interface Stored extends AgeValues {
  individual_reference_id: string;
  date_created: string;
  date_diagnosed: string;
  diagnosis_code: string;
  material_type: string;
  storage_temperature: string;
  collection_name?: string;
  sample_content?: string;
  sex?: string;
  preservation_type?: string;
}

function dayOf(date: string): number {
  return Math.floor(Date.parse(date) / MS_PER_DAY);
}

export function factOf(
  type: string,
  properties: Properties,
): { donor: string; fact: Fact } | undefined {
  if (type !== 'sample' && type !== 'diagnosis') return undefined;
  const record = properties as unknown as Stored;
  const donor = foldCase(record.individual_reference_id);
  if (type === 'diagnosis')
    return { donor, fact: { values: [record.diagnosis_code], day: dayOf(record.date_diagnosed) } };
  const values: SampleValues = [
    record.sample_content ?? NO_DISEASE,
    record.collection_name ?? '',
    record.sex ?? NOT_RECORDED,
    ageRange(ageInMonths(record)),
    record.material_type,
    record.storage_temperature,
    record.preservation_type ?? ANY,
  ];
  return { donor, fact: { values, day: record.sample_content ? 0 : dayOf(record.date_created) } };
}

function isSample(values: Fact['values']): values is SampleValues {
  return values.length > 1;
}

/** Puts each of one donor's samples in exactly one collection. */
export function placeSamples(facts: DonorFacts): PlacedSamples[] {
  const diseaseByDay = new Map<number, string>();
  for (const [{ values, day }] of facts) {
    if (isSample(values)) continue;
    const sameDay = diseaseByDay.get(day);
    if (sameDay === undefined || values[0] < sameDay) diseaseByDay.set(day, values[0]);
  }
  const placed: PlacedSamples[] = [];
  for (const [{ values, day }, samples] of facts) {
    if (!isSample(values)) continue;
    placed.push({ disease: values[0] || nearestDisease(diseaseByDay, day), values, samples });
  }
  return placed;
}

/** On a tie the earlier diagnosis wins, then the lower code. */
function nearestDisease(diseaseByDay: Map<number, string>, day: number): string {
  if (diseaseByDay.size === 0) return NO_DISEASE;
  for (let gap = 0; gap <= DIAGNOSIS_WINDOW_DAYS; gap++) {
    const disease = diseaseByDay.get(day - gap) ?? diseaseByDay.get(day + gap);
    if (disease !== undefined) return disease;
  }
  return NO_DISEASE;
}
