import type { Properties } from '#contracts';
import { CASE_TYPE, PROJECT_TYPE } from '#dictionary';
import { textArray, uuidArray } from '#formats';
import type { ProjectTransaction } from '#platform';
import type { Ancestor, Edge, GraphReader, LinkedRecord } from '#rules';

// Each look-up is a lateral subquery, which leaves the planner one way whatever its statistics say.
const LIVE = 'FROM record_versions WHERE project_id = $1 AND valid_to IS NULL';

const RECORDS = `
  SELECT live.* FROM (
      SELECT type, record_id FROM record_keys WHERE key = ANY (ARRAY(SELECT unnest($2::text[]))) AND project_id = $1 OFFSET 0
    ) AS holder,
    LATERAL (SELECT ctid, record_id AS id, type, properties ${LIVE}
      AND type = holder.type AND record_id = holder.record_id LIMIT 1) AS live
  UNION ALL
  SELECT live.* FROM unnest($3::uuid[]) AS wanted (id), unnest($4::text[]) AS kind (type),
    LATERAL (SELECT ctid, record_id AS id, type, properties ${LIVE}
      AND type = kind.type AND record_id = wanted.id LIMIT 1) AS live`;

const EDGES_TO = `
  SELECT json_build_object('id', child_id, 'type', child_type) AS child, link,
    json_build_object('id', parent_id, 'type', parent_type) AS parent
  FROM unnest($2::uuid[]) AS wanted (id),
    LATERAL (SELECT * FROM record_links WHERE parent_id = wanted.id AND project_id = $1 OFFSET 0) AS edge
  LIMIT $3`;

const ONLY_CHILDREN = `
  SELECT (
    SELECT child_id FROM record_links
    WHERE parent_id = wanted.parent AND project_id = $1 AND child_type = wanted.type AND link = wanted.link LIMIT 1
  ) AS child
  FROM unnest($2::uuid[], $3::text[], $4::text[]) WITH ORDINALITY AS wanted (parent, type, link, place)
  ORDER BY place`;

const edgesFrom = (id: string): string => `LATERAL (
  SELECT child_id, parent_id, parent_type FROM record_links WHERE child_id = ${id} AND project_id = $1 OFFSET 0
) AS edge`;

const ANCESTORS = `
  WITH RECURSIVE above AS (
    SELECT edge.* FROM unnest($2::uuid[]) AS wanted (id), ${edgesFrom('wanted.id')}
    UNION
    SELECT edge.* FROM above, ${edgesFrom('above.parent_id')}
    WHERE above.parent_type NOT IN ('${CASE_TYPE}', '${PROJECT_TYPE}')
  )
  SELECT child_id AS child, parent_id AS parent, parent_type = '${CASE_TYPE}' AS is_case,
    CASE WHEN parent_type = '${CASE_TYPE}' THEN (
      SELECT properties::json ->> 'submitter_id' ${LIVE} AND type = '${CASE_TYPE}' AND record_id = parent_id LIMIT 1
    ) END AS name
  FROM above`;

/** Reads one project's live graph. The caller holds the ledger's lock. */
export class LiveGraph implements GraphReader {
  /** Where each record that was read has its live version. */
  readonly rowOf = new Map<string, string>();

  /** `types` are those that have any live record. */
  constructor(
    private readonly tx: ProjectTransaction,
    private readonly types: string[],
  ) {}

  async records(ids: string[], keys: string[]): Promise<LinkedRecord[]> {
    if (this.types.length === 0) return [];
    const rows = await this.tx.rows<{ ctid: string; id: string; type: string; properties: string }>(
      RECORDS,
      [this.tx.projectId, textArray(keys, String), uuidArray(ids, String), this.types],
    );
    const records = new Map<string, LinkedRecord>();
    for (const { ctid, id, type, properties } of rows) {
      this.rowOf.set(id, ctid);
      records.set(id, { id, type, properties: JSON.parse(properties) as Properties });
    }
    return [...records.values()];
  }

  edgesTo(parents: string[], limit: number): Promise<Edge[]> {
    return this.tx.rows<Edge>(EDGES_TO, [this.tx.projectId, uuidArray(parents, String), limit]);
  }

  async onlyChildren(edges: Edge[]): Promise<(string | undefined)[]> {
    const rows = await this.tx.rows<{ child: string | null }>(ONLY_CHILDREN, [
      this.tx.projectId,
      uuidArray(edges, ({ parent }) => parent.id),
      textArray(edges, ({ child }) => child.type),
      textArray(edges, ({ link }) => link),
    ]);
    return rows.map(({ child }) => child ?? undefined);
  }

  async ancestors(ids: string[]): Promise<Ancestor[]> {
    const rows = await this.tx.rows<Ancestor & { is_case: boolean; name: string | null }>(
      ANCESTORS,
      [this.tx.projectId, uuidArray(ids, String)],
    );
    return rows.map(({ child, parent, is_case, name }) => ({
      child,
      parent,
      caseName: is_case ? name : undefined,
    }));
  }
}
