export const DIAGNOSIS_WINDOW_DAYS = 180;
/** The disease code of samples that have neither a content nor a near diagnosis. */
export const NO_DISEASE = '';
export const NO_DISEASE_LABEL = 'No recorded disease';

/** With no content it is NO_DISEASE. The rest are in the order of DIMENSIONS. */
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
