import { CASE_TYPE, nearest } from '#dictionary';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import { error, quote } from '#rules';
import type { GuardedRecord } from '#rules';
import { problemOfId } from './subject-ids.js';
import { registeredAmong, sizeOfList, subjectsNear } from './subject-queries.js';

// Each is compared with thousands of ids, under the project's lock.
const MOST_MATCHED = 25;

/** Refuses to write a case that is not on the project's list. Deleting one is allowed. */
export async function guardSubjects(
  tx: ProjectTransaction,
  _dictionary: Dictionary,
  records: GuardedRecord[],
): Promise<void> {
  const cases = records.filter(({ type, after }) => type === CASE_TYPE && after);
  const total = cases.length > 0 ? await sizeOfList(tx) : undefined;
  if (total === undefined) return;

  const names = cases.map(({ after }) => after!.submitter_id);
  const possible = names.filter((name): name is string => !problemOfId(name));
  const registered = new Set<unknown>(await registeredAmong(tx, possible));
  const slips = possible.filter((name) => !registered.has(name)).slice(0, MOST_MATCHED);
  const near = slips.length > 0 ? await subjectsNear(tx, slips, total) : [];
  const matches = new Map<unknown, string | undefined>(
    slips.map((name) => [name, nearest(name, near)]),
  );

  cases.forEach(({ faults }, index) => {
    const name = names[index];
    if (registered.has(name)) return;
    const suggestion = matches.get(name);
    const message = [
      name === undefined
        ? 'A case with no submitter_id cannot be a registered subject of this project.'
        : `The case ${quote(name)} is not a registered subject of this project.`,
      suggestion && `The nearest that is registered is ${quote(suggestion)}.`,
      'An admin can add to the list.',
    ];
    const fault = error('unregistered_subject', 'submitter_id', message.filter(Boolean).join(' '));
    faults.push({ ...fault, suggestion });
  });
}
