import { Refusal } from '#contracts';
import type { Project, RecordReference } from '#contracts';
import { PROGRAM_TYPE, PROJECT_TYPE, own } from '#dictionary';
import { uuidArray } from '#formats';
import { rootRecords, typesLeadingTo } from '#gdc';
import type { ProjectTransaction } from '#platform';
import { readUuid } from '#rules';
import type { DictionaryStore } from '../../../dictionaries/dictionary-store.js';
import type { ProjectAtCommit } from '../../../records/record-pages.js';
import { readStanding } from '../../../transactions/transaction-runner.js';

// Only references are held in memory. The records are read a page at a time.
const MOST_DESCENDANTS = 250_000;

const LIVE_BY_ID = `
  SELECT live.* FROM unnest($2::uuid[]) AS wanted (id), unnest($3::text[]) AS kind (type),
    LATERAL (SELECT record_id AS id, type FROM record_versions
      WHERE project_id = $1 AND type = kind.type AND record_id = wanted.id AND valid_to IS NULL LIMIT 1) AS live`;

const childrenOf = (id: string): string => `LATERAL (
  SELECT child_id AS id, child_type AS type FROM record_links
  WHERE parent_id = ${id} AND project_id = $1 AND array_position($3::text[], child_type) > 0 OFFSET 0
) AS child`;

// Postgres stops the recursion once the limit is reached.
const DESCENDANTS = `
  WITH RECURSIVE below AS (
    SELECT child.* FROM unnest($2::uuid[]) AS wanted (id), ${childrenOf('wanted.id')}
    UNION
    SELECT child.* FROM below, ${childrenOf('below.id')}
  )
  SELECT * FROM below LIMIT $4`;

export interface Moment extends ProjectAtCommit {
  /** The types that have any record in the ledger. */
  storedTypes: string[];
}

export async function presentMoment(
  tx: ProjectTransaction,
  project: Project,
  dictionaries: DictionaryStore,
): Promise<Moment> {
  const { dictionaryHash, newest, status } = await readStanding(tx);
  const dictionary = dictionaryHash ? await dictionaries.load(tx, dictionaryHash) : undefined;
  if (!dictionary?.graph) {
    const message = `Project ${project.project_id} has no dictionary in the GDC or Gen3 format. Read it at /api/v1/projects/${project.project_id}/records.`;
    throw new Refusal('invalid', 'wrong_dictionary', message);
  }
  const totals = newest?.totals ?? {};
  return {
    project,
    dictionary,
    commit: newest?.number ?? 0,
    storedTypes: Object.keys(totals).filter((type) => totals[type]),
    roots: Object.values(rootRecords(project, status)).filter(({ type }) =>
      own(dictionary.types, type),
    ),
  };
}

/** Each record once, in the order asked. Another project's record reads as one that does not exist. */
export async function findByIds(
  tx: ProjectTransaction,
  { storedTypes, roots }: Moment,
  given: string[],
): Promise<{ found: RecordReference[]; unknownIds: string[] }> {
  const ids = [...new Set(given.map((id) => readUuid(id) ?? id))];
  const stored = await tx.rows<RecordReference>(LIVE_BY_ID, [
    tx.projectId,
    uuidArray(ids.filter(readUuid), String),
    storedTypes,
  ]);
  const byId = new Map([...stored, ...roots].map((record) => [record.id, record]));
  return {
    found: ids.flatMap((id) => byId.get(id) ?? []),
    unknownIds: ids.filter((id) => !byId.has(id)),
  };
}

/** The records of the wanted types that lie below the parents and are not among them, nearest first. */
export async function findDescendants(
  tx: ProjectTransaction,
  { dictionary, roots }: Moment,
  parents: RecordReference[],
  wantedTypes: string[],
): Promise<RecordReference[]> {
  // Of a program's projects, only this one may be shown.
  const hasProgram = parents.some(({ type }) => type === PROGRAM_TYPE);
  const project = roots.filter(({ type }) => hasProgram && type === PROJECT_TYPE);
  const stored = await tx.rows<RecordReference>(DESCENDANTS, [
    tx.projectId,
    uuidArray([...parents, ...project], ({ id }) => id),
    typesLeadingTo(dictionary, wantedTypes),
    MOST_DESCENDANTS + 1,
  ]);
  if (stored.length > MOST_DESCENDANTS) {
    const message = `with_children reaches more than ${MOST_DESCENDANTS} records, which is the limit. Give fewer ids, or export each type by node_label.`;
    throw new Refusal('invalid', 'export_too_large', message);
  }
  const given = new Set(parents.map(({ id }) => id));
  const wanted = new Set(wantedTypes);
  return [...project, ...stored].filter(({ id, type }) => wanted.has(type) && !given.has(id));
}
