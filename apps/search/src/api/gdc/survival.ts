import { kaplanMeier, logRank, outcomeOf } from '#gdc';
import type { Outcome } from '#gdc';
import { resolvePath, selectedRows, valuesSql } from '../../engine/index.js';
import type { Connection } from '../../engine/model.js';
import type { Selection } from '../../engine/query.js';

/** Older dictionaries keep the vital status and the day of death with the diagnosis. */
const SOURCES = {
  status: ['demographic.vital_status', 'diagnoses.vital_status'],
  deaths: ['demographic.days_to_death', 'diagnoses.days_to_death'],
  visits: ['diagnoses.days_to_last_follow_up', 'follow_ups.days_to_follow_up'],
};

interface Identity {
  id: string;
  submitter_id: string;
  project_id: string;
}

type CaseRow = Identity & { status: string[]; deaths: number[]; visits: number[] };

async function donorsOf(connection: Connection, cases: Selection): Promise<(Outcome & Identity)[]> {
  const { entity } = cases;
  const value = (path: string): string => valuesSql(entity, path, 'g_d').sql;
  const gathered = (paths: string[], type: string): string => {
    const lists = paths
      .filter((path) => resolvePath(entity, path))
      .map((path) => valuesSql(entity, path, 'g_d'))
      .map(({ sql, many }) => `TRY_CAST(${many ? sql : `[${sql}]`} AS ${type}[])`);
    return `list_distinct(flatten([${lists.join(', ')}]))`;
  };
  const sql = `SELECT ${value('id')} AS id, ${value('submitter_id')} AS submitter_id,
      ${value('project.project_id')} AS project_id, ${gathered(SOURCES.status, 'VARCHAR')} AS status,
      ${gathered(SOURCES.deaths, 'DOUBLE')} AS deaths, ${gathered(SOURCES.visits, 'DOUBLE')} AS visits
    FROM ${selectedRows(cases)} g_d ORDER BY 1, 3`;
  const donors: (Outcome & Identity)[] = [];
  for await (const rows of connection.stream<CaseRow>(sql))
    for (const { status, deaths, visits, ...identity } of rows) {
      const outcome = outcomeOf(status, deaths, visits);
      if (outcome) donors.push({ ...outcome, ...identity });
    }
  return donors;
}

/** A Kaplan-Meier curve for each selection of cases, and a log-rank test between them. */
export async function survival(connection: Connection, curves: Selection[]): Promise<object> {
  const groups: (Outcome & Identity)[][] = [];
  for (const cases of curves) groups.push(await donorsOf(connection, cases));
  return {
    results: groups.map((donors, id) => ({ meta: { id }, donors: kaplanMeier(donors) })),
    overallStats: logRank(groups) ?? {},
  };
}
