import type { Fault } from '#contracts';
import { durationInMonths, parseIsoDuration } from '#formats';
import type { NamedRule } from '#rules';
import { OLDEST_AGE_IN_YEARS, possibleBirthYears } from './age.js';

type Values = [dateCreated?: string, ageAtDonation?: string, yearOfBirth?: number];

function plausibleAge([date, age, born]: Values): Fault | undefined {
  const duration = age === undefined ? undefined : parseIsoDuration(age);
  if (!duration) return date && born ? plausibleBirthYear(date, born) : undefined;

  const place = { severity: 'error', field: 'age_at_donation', value: age } as const;
  if (Math.abs(durationInMonths(duration)) > OLDEST_AGE_IN_YEARS * 12) {
    const message = `Age at donation "${age}" is more than ${OLDEST_AGE_IN_YEARS} years.`;
    return { code: 'out_of_range', ...place, message };
  }
  if (!date || !born) return undefined;
  const [first, last] = possibleBirthYears(date, duration);
  if (born >= first && born <= last) return undefined;
  const years = first === last ? first : `${first} or ${last}`;
  const message = `Age at donation "${age}" on ${date} means a birth in ${years}, but the year of birth is ${born}.`;
  return { code: 'age_mismatch', ...place, message };
}

/** Only a warning, since the Tissue Directory accepts these. A fetus is born the next year at most. */
function plausibleBirthYear(date: string, born: number): Fault | undefined {
  const years = Number(date.slice(0, 4)) - born;
  if (years >= -1 && years <= OLDEST_AGE_IN_YEARS) return undefined;
  return {
    code: 'implausible_year_of_birth',
    severity: 'warning',
    field: 'year_of_birth',
    value: String(born),
    message: `Year of birth ${born} gives an age of ${years} years on ${date}.`,
  };
}

export const biobankRules: Record<string, NamedRule> = {
  plausible_age: {
    reads: ['date_created', 'age_at_donation', 'year_of_birth'],
    check: (values) => plausibleAge(values as Values),
  },
};
