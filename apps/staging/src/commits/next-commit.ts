import type { RecordReference } from '#contracts';
import type { RecordWrite } from '#rules';
import type { CommitEntity } from './commit.entity.js';

export const CHANGE_KINDS = ['created', 'updated', 'deleted', 'unchanged'] as const;

type Counts = Record<(typeof CHANGE_KINDS)[number], number>;
type Origin =
  'projectId' | 'changesetId' | 'mode' | 'submissions' | 'dictionaryHash' | 'committedBy';

export type TypeChanges = Counts & { type: string };
export type NewCommit = Omit<CommitEntity, 'committedAt'>;

export function nextCommit(
  previous: Pick<CommitEntity, 'number' | 'totals' | 'changesSoFar'> | null,
  changes: TypeChanges[],
  origin: Pick<CommitEntity, Origin>,
): NewCommit {
  const counts = { created: 0, updated: 0, deleted: 0, unchanged: 0 };
  const totals = { ...previous?.totals };
  for (const ofType of changes) {
    for (const kind of CHANGE_KINDS) counts[kind] += ofType[kind];
    totals[ofType.type] = (totals[ofType.type] ?? 0) + ofType.created - ofType.deleted;
  }
  return {
    ...origin,
    number: (previous?.number ?? 0) + 1,
    ...counts,
    totals,
    changesSoFar:
      (previous?.changesSoFar ?? 0) + counts.created + 2 * counts.updated + counts.deleted,
  };
}

export function countChanges(
  writes: RecordWrite[],
  unchanged: RecordReference[] = [],
): TypeChanges[] {
  const byType = new Map<string, TypeChanges>();
  const of = (type: string): TypeChanges =>
    byType.get(type) ??
    byType.set(type, { type, created: 0, updated: 0, deleted: 0, unchanged: 0 }).get(type)!;
  for (const { type, before, after } of writes)
    of(type)[before ? (after ? 'updated' : 'deleted') : 'created']++;
  for (const { type } of unchanged) of(type).unchanged++;
  return [...byType.values()];
}
