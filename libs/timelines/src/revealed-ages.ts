import { capTimeline } from './cap-timeline.js';
import type { Cap } from './cap-timeline.js';
import { kindOfField } from './fields.js';
import type { TimelineRecord } from './fields.js';

export interface RevealedAge {
  id: string;
  field: string;
  message: string;
}

/** What in one case's records reveals an age over 90, each with the value to send instead. */
export function revealedAges(records: TimelineRecord[]): RevealedAge[] {
  return capTimeline(records).map((cap) => ({
    id: cap.id,
    field: cap.field,
    message: describe(cap),
  }));
}

function describe({ field, value, instead }: Cap): string {
  const isPlain = field === 'days_to_birth' || kindOfField(field) === 'age_in_years';
  const how = isPlain ? '' : " with the rest of the case's timeline";
  const advice =
    instead === null ? 'Leave it out, and erase it if it is stored.' : `Send ${instead} instead.`;
  return `${field} is ${value}, which${how} reveals an age over 90. ${advice}`;
}
