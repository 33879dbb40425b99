import { OLDEST_AGE_IN_YEARS } from '../rules/age.js';

export const NOT_RECORDED = 'Data not recorded';

export interface Band {
  id: number;
  label: string;
  lower?: number;
  upper?: number;
}

/** In months. Both ends are included and the first match wins, as in the Tissue Directory. */
export const AGE_RANGES: Band[] = [
  { id: 1, label: 'Neonate (0 - 1 month)', lower: 0, upper: 1 },
  { id: 2, label: 'Infant (1 month - 2 years)', lower: 1, upper: 24 },
  { id: 3, label: 'Young child (2 - 6 years)', lower: 24, upper: 72 },
  { id: 4, label: 'Child (6 - 12 years)', lower: 72, upper: 144 },
  { id: 5, label: 'Adolescent (12 - 18 years)', lower: 144, upper: 216 },
  { id: 6, label: 'Young adult (18 - 40 years)', lower: 216, upper: 480 },
  { id: 7, label: 'Adult (> 40 years)', lower: 480 },
  { id: 8, label: 'Fetus', lower: -12, upper: 0 },
  { id: 9, label: NOT_RECORDED },
];

/** Youngest first, with the unrecorded last. */
export const AGE_RANGES_IN_ORDER = AGE_RANGES.toSorted(
  (a, b) => (a.lower ?? Infinity) - (b.lower ?? Infinity),
);

const DONOR_CUTS = [0, 10, 100, 500, 1000, 3000, 5000, 10_000, 50_000, 100_000, 500_000];
export const DONOR_BANDS: Band[] = DONOR_CUTS.map((cut, index) => {
  const upper = DONOR_CUTS[index + 1];
  return {
    id: index + 1,
    label: upper ? `${cut + 1} - ${upper}` : `> ${cut}`,
    lower: cut + 1,
    upper,
  };
});

/** In percent. The lower end is included and the upper is not. */
export const SHARE_BANDS: Band[] = [
  { id: 1, label: '0 - 10%', lower: 0, upper: 10.5 },
  { id: 2, label: '11 - 25%', lower: 10.5, upper: 25.5 },
  { id: 3, label: '26 - 50%', lower: 25.5, upper: 50.5 },
  { id: 4, label: '51 - 75%', lower: 50.5, upper: 75.5 },
  { id: 5, label: '76 - 99%', lower: 75.5, upper: 99.5 },
  { id: 6, label: '100%', lower: 99.5, upper: 100.1 },
];

export function ageRange(months: number | undefined): string {
  if (months === undefined || months > OLDEST_AGE_IN_YEARS * 12) return NOT_RECORDED;
  const holds = ({ lower = Infinity, upper = Infinity }: Band): boolean =>
    months >= lower && months <= upper;
  return AGE_RANGES.find(holds)?.label ?? NOT_RECORDED;
}

/** A band never reaches below the minimum: nothing smaller is published. */
export function donorBand(donors: number, minimumDonors: number): string {
  const {
    label,
    lower = 1,
    upper,
  } = DONOR_BANDS.find((band) => donors <= (band.upper ?? Infinity))!;
  return upper && lower < minimumDonors ? `${minimumDonors} - ${upper}` : label;
}

export function shareBand(part: number, whole: number): string {
  return SHARE_BANDS.find(({ upper = Infinity }) => (100 * part) / whole < upper)!.label;
}
