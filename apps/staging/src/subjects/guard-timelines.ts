import type { Properties } from '#contracts';
import { CASE_TYPE } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { uuidArray } from '#formats';
import type { ProjectTransaction } from '#platform';
import { parentsBy, quote, warning } from '#rules';
import type { GraphReader, GuardedRecord, LinkedRecord } from '#rules';
import { revealedAges } from '#timelines';
import { timelineTypes } from './timeline-types.js';

const CODE = 'age_over_90';
const MOST_STORED_NAMED = 10;

// Each look-up is a lateral subquery, which leaves the planner one way whatever its statistics say.
const AT_AND_BELOW = `
  WITH RECURSIVE below (id, type) AS (
    SELECT id, type COLLATE "C" FROM unnest($2::uuid[], $3::text[]) AS top (id, type)
    UNION
    SELECT edge.* FROM below, LATERAL (
      SELECT child_id, child_type FROM record_links
      WHERE parent_id = below.id AND project_id = $1 AND child_type = ANY ($4::text[]) OFFSET 0
    ) AS edge
  )
  SELECT id, type, properties FROM below, LATERAL (
    SELECT properties FROM record_versions
    WHERE project_id = $1 AND type = below.type AND record_id = below.id AND valid_to IS NULL LIMIT 1
  ) AS live`;

type Reference = Pick<LinkedRecord, 'id' | 'type'>;

/** Warns where a case, as the transaction would leave it, reveals an age over 90. It makes at most two statements. */
export async function guardTimelines(
  tx: ProjectTransaction,
  dictionary: Dictionary,
  records: GuardedRecord[],
  reader: GraphReader,
): Promise<void> {
  const types = timelineTypes(dictionary);
  const isTimed = ({ type, after }: GuardedRecord): boolean =>
    !!after && !!types.get(type)?.some((field) => (after[field] ?? null) !== null);
  if (!records.some(isTimed)) return;

  const sent = new Map<string, GuardedRecord>();
  for (const record of records)
    if (record.id && types.has(record.type)) sent.set(record.id, record);
  const timed = new Map([...sent].filter(([, record]) => isTimed(record)));
  const tops = await storedAbove(timed, sent, dictionary, reader);
  const graph = await readBelow(tx, tops, [...types.keys()]);
  for (const [id, { type, after }] of sent) {
    if (after) graph.set(id, { id, type, properties: after });
    else graph.delete(id);
  }

  for (const family of familiesOf(graph, dictionary)) {
    const cause = family.find(({ id }) => timed.has(id));
    let named = 0;
    for (const { id, field, message } of cause ? revealedAges(family) : []) {
      const own = timed.get(id);
      if (own) own.faults.push(warning(CODE, field, message));
      else if (named++ < MOST_STORED_NAMED) {
        const { type, properties } = graph.get(id)!;
        const whose = `In this case's stored ${type} ${quote(properties.submitter_id ?? id)}`;
        timed.get(cause!.id)!.faults.push(warning(CODE, undefined, `${whose}, ${message}`));
      }
    }
  }
}

function parentsOf({ types }: Dictionary, type: string, properties: Properties): Reference[] {
  if (type === CASE_TYPE) return [];
  return Object.entries(types[type]!.links ?? {}).flatMap(([link, { target }]) =>
    parentsBy(properties, link).map((id) => ({ id, type: target })),
  );
}

/** The stored cases that the records descend from, and the stored records on the way, which may be moving. */
async function storedAbove(
  timed: Map<string, GuardedRecord>,
  sent: Map<string, GuardedRecord>,
  dictionary: Dictionary,
  reader: GraphReader,
): Promise<Reference[]> {
  const above = new Map([...timed].map(([id, { type }]) => [id, type]));
  const tops: Reference[] = [];
  const unsent: string[] = [];
  for (const [id, type] of above) {
    const record = sent.get(id);
    if (!record && type !== CASE_TYPE) unsent.push(id);
    else if (!record || record.before) tops.push({ id, type });
    for (const parent of parentsOf(dictionary, type, record?.after ?? {}))
      above.set(parent.id, parent.type);
  }
  for (const { parent, caseName } of unsent.length > 0 ? await reader.ancestors(unsent) : [])
    if (caseName !== undefined) tops.push({ id: parent, type: CASE_TYPE });
  return tops;
}

async function readBelow(
  tx: ProjectTransaction,
  tops: Reference[],
  types: string[],
): Promise<Map<string, LinkedRecord>> {
  if (tops.length === 0) return new Map();
  const rows = await tx.rows<Reference & { properties: string }>(AT_AND_BELOW, [
    tx.projectId,
    uuidArray(tops, ({ id }) => id),
    tops.map(({ type }) => type),
    types,
  ]);
  return new Map(
    rows.map(({ id, type, properties }) => [
      id,
      { id, type, properties: JSON.parse(properties) as Properties },
    ]),
  );
}

/** Each case with all that is below it. */
function* familiesOf(
  graph: Map<string, LinkedRecord>,
  dictionary: Dictionary,
): Generator<LinkedRecord[]> {
  const children = new Map<string, LinkedRecord[]>();
  for (const record of graph.values()) {
    for (const { id } of parentsOf(dictionary, record.type, record.properties))
      if (!children.get(id)?.push(record)) children.set(id, [record]);
  }
  for (const record of graph.values()) {
    if (record.type !== CASE_TYPE) continue;
    const family = new Set([record]);
    for (const { id } of family) for (const child of children.get(id) ?? []) family.add(child);
    yield [...family];
  }
}
