import type { Lane } from '#contracts';

const MOST_RECORDS_IN_QUICK_LANE = 2500;

export function laneFor(records: number): Lane {
  return records <= MOST_RECORDS_IN_QUICK_LANE ? 'quick' : 'bulk';
}
