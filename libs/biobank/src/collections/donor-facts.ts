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

/** Values are in the order of DIMENSIONS. A day stands in for a disease that is still to be found. */
type SampleFact = [diseaseOrDay: string | number, collectionName: string, ...values: string[]];
type DiagnosisFact = [day: number, disease: string];

/** All that aggregation needs of one record. */
export type Fact = SampleFact | DiagnosisFact;

/** A donor's facts, each with the number of records that gave it. */
export type DonorFacts = [fact: Fact, records: number][];

export interface PlacedSamples {
  collectionName: string;
  disease: string;
  values: string[];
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
    return { donor, fact: [dayOf(record.date_diagnosed), record.diagnosis_code] };
  return {
    donor,
    fact: [
      record.sample_content ?? dayOf(record.date_created),
      record.collection_name ?? '',
      record.sex ?? NOT_RECORDED,
      ageRange(ageInMonths(record)),
      record.material_type,
      record.storage_temperature,
      record.preservation_type ?? ANY,
    ],
  };
}

/** `changes` counts a removed record as -1. */
export function applyFactChanges(facts: DonorFacts, changes: DonorFacts): DonorFacts {
  const merged = new Map(facts.map((entry) => [JSON.stringify(entry[0]), entry]));
  for (const [fact, records] of changes) {
    const key = JSON.stringify(fact);
    merged.set(key, [fact, (merged.get(key)?.[1] ?? 0) + records]);
  }
  return [...merged.values()].filter(([, records]) => records > 0);
}

function isDiagnosis(fact: Fact): fact is DiagnosisFact {
  return fact.length === 2;
}

/** Puts each of one donor's samples in exactly one collection. */
export function placeSamples(facts: DonorFacts): PlacedSamples[] {
  const diseaseByDay = new Map<number, string>();
  for (const [fact] of facts) {
    if (!isDiagnosis(fact)) continue;
    const [day, disease] = fact;
    const sameDay = diseaseByDay.get(day);
    if (sameDay === undefined || disease < sameDay) diseaseByDay.set(day, disease);
  }
  const placed: PlacedSamples[] = [];
  for (const [fact, samples] of facts) {
    if (isDiagnosis(fact)) continue;
    const [diseaseOrDay, collectionName, ...values] = fact;
    const disease =
      typeof diseaseOrDay === 'string' ? diseaseOrDay : nearestDisease(diseaseByDay, diseaseOrDay);
    placed.push({ collectionName, disease, values, samples });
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
