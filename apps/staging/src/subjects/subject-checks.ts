import { Injectable } from '@nestjs/common';
import { quote } from '#rules';
import { LifeSteps } from '../life/life-steps.js';
import { RecordGuards } from '../transactions/record-guards.js';
import { guardSubjects } from './guard-subjects.js';
import { guardTimelines } from './guard-timelines.js';
import { unregisteredCases } from './subject-queries.js';

const MOST_NAMED = 5;

/** Adds the checks that protect a project's subjects to every write, and to submit and release. */
@Injectable()
export class SubjectChecks {
  constructor(guards: RecordGuards, steps: LifeSteps) {
    guards.add(guardSubjects);
    guards.add(guardTimelines);
    steps.add({
      async check(tx) {
        const { total, items } = await unregisteredCases(tx, { limit: MOST_NAMED });
        const names = items.map(({ submitter_id }) => quote(submitter_id)).join(', ');
        const more = total > items.length ? ` and ${total - items.length} more` : '';
        const line = `Cases that are not registered subjects: ${names}${more}.`;
        return { errors: total, summary: total > 0 ? [line] : [] };
      },
      onSubmit: () => Promise.resolve(),
    });
  }
}
