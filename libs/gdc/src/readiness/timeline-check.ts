import { CASE_TYPE } from '#dictionary';
import { isTimelineField, revealedAges } from '#timelines';
import { typeWith } from './check.js';
import type { ReadinessCheck } from './check.js';

export const ageOver90: ReadinessCheck = {
  code: 'AGE_OVER_90',
  severity: 'error',
  title: 'A timeline reveals an age over 90',
  advice: 'Send the capped values. accession obfuscate works them out for a whole table.',
  types: typeWith(CASE_TYPE),
  below: ({ types }) =>
    Object.keys(types).filter((type) => Object.keys(types[type]!.properties).some(isTimelineField)),
  find(subject) {
    const records = [subject, ...subject.below];
    const revealed = revealedAges(records);
    if (revealed.length === 0) return [];
    const byId = new Map(records.map((record) => [record.id, record]));
    return revealed.map(({ id, message }) => ({ record: byId.get(id)!, message }));
  },
};
