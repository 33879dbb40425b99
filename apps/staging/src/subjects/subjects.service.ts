import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { CASE_TYPE } from '#dictionary';
import { textArray } from '#formats';
import { Actions, Database } from '#platform';
import type { Page, PageQuery, ProjectTransaction, Tenant } from '#platform';
import { projectDictionary } from '../dictionaries/dictionary-queries.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { lockLedger } from '../ledger.js';
import { checkListSize } from './subject-ids.js';
import type { SubjectIds } from './subject-ids.js';
import { sizeOfList, subjectPage, unregisteredCases } from './subject-queries.js';
import type { SubjectPage, SubjectsChange, UnregisteredCase } from './subject.dto.js';

export type ListChange = 'set' | 'add' | 'remove' | 'clear';

const MOST_CASES_LISTED = 100;

const GIVEN = 'SELECT unnest($2::text[]) COLLATE "C" AS id';
const STORED = 'SELECT submitter_id FROM subjects WHERE project_id = $1';
const inserting = (ids: string): string =>
  `INSERT INTO subjects SELECT $1, id FROM (${ids}) AS given ORDER BY id ON CONFLICT DO NOTHING`;
const deleting = (ids: string): string =>
  `DELETE FROM subjects WHERE project_id = $1 AND submitter_id = ANY (ARRAY(${ids}))`;

/** A project's list of registered subjects. No change to it touches a record. */
@Injectable()
export class SubjectsService {
  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
    private readonly actions: Actions,
  ) {}

  list(project: number, query: PageQuery): Promise<SubjectPage> {
    return this.database.inProject(project, (tx) => subjectPage(tx, query));
  }

  unregistered(project: number, query: PageQuery): Promise<Page<UnregisteredCase>> {
    return this.database.inProject(project, (tx) => unregisteredCases(tx, query));
  }

  change(
    { actor, project }: Tenant,
    change: ListChange,
    { ids, warnings }: SubjectIds,
  ): Promise<SubjectsChange> {
    return this.database.inProject(project.id, (tx) =>
      this.actions.perform(
        tx,
        actor,
        async () => {
          if (change !== 'clear') await this.requireCases(tx);
          // So that no case is written under the old list and missed in the report.
          await lockLedger(tx);
          const counts = await changeList(tx, change, ids);
          const { total, items } = await unregisteredCases(tx, { limit: MOST_CASES_LISTED });
          return { ...counts, unregistered: total, unregistered_cases: items, warnings };
        },
        ({ total, added, removed }) => ({
          action: 'subjects.changed',
          project: project.id,
          details: { change, total, added, removed },
        }),
      ),
    );
  }

  private async requireCases(tx: ProjectTransaction): Promise<void> {
    const { graph, types } = await this.dictionaries.load(tx, (await projectDictionary(tx)).hash);
    if (graph && types[CASE_TYPE]) return;
    const message =
      'Subjects can be registered only under a dictionary in the GDC or Gen3 format that has cases.';
    throw new Refusal('invalid', 'wrong_dictionary', message);
  }
}

async function changeList(
  tx: ProjectTransaction,
  change: ListChange,
  ids: string[],
): Promise<Pick<SubjectsChange, 'enforced' | 'total' | 'added' | 'removed'>> {
  const before = await sizeOfList(tx);
  if (change === 'clear') {
    await tx.run('DELETE FROM subjects WHERE project_id = $1', [tx.projectId]);
    await tx.run('DELETE FROM subject_lists WHERE project_id = $1', [tx.projectId]);
    return { enforced: false, total: 0, added: 0, removed: before ?? 0 };
  }
  if (change === 'remove' && before === undefined)
    throw new Refusal('conflict', 'no_subject_list', 'The project has no list of subjects.');

  const parameters = [tx.projectId, textArray(ids, String)];
  // EXCEPT is one pass whatever the statistics say, where a join could loop.
  const deletion = deleting(change === 'set' ? `${STORED} EXCEPT ${GIVEN}` : GIVEN);
  const insertion = inserting(change === 'set' && before ? `${GIVEN} EXCEPT ${STORED}` : GIVEN);
  const removed = before && change !== 'add' ? await tx.run(deletion, parameters) : 0;
  const added = change === 'remove' ? 0 : await tx.run(insertion, parameters);
  const total = (before ?? 0) + added - removed;
  checkListSize(total);
  await tx.run(
    'INSERT INTO subject_lists VALUES ($1, $2) ON CONFLICT (project_id) DO UPDATE SET total = $2',
    [tx.projectId, total],
  );
  return { enforced: true, total, added, removed };
}
