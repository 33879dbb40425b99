import { invalidInput } from '#contracts';
import { literal } from '../../engine/sql.js';
import type { Snapshot } from '../../store/snapshot.js';
import { keysOf } from './field-names.js';
import type { QuickHits } from './reply.dto.js';
import type { QuickQuery } from './request.dto.js';
import { cataloguesWith, commitsOf } from './scope.js';
import type { Scope } from './scope.js';
import { SHORTEST_ID_PREFIX } from './selection.js';

const MATCHES = ['exact', 'prefix', 'inside'];

interface Found {
  type: string;
  id: string;
  project_id: string | null;
  field: string;
  value: string;
  /** An index into `MATCHES`. */
  rank: number;
  minor: number;
  total: number;
}

/** Records of any type whose id or key holds the text. Whole matches lead, and then main entities. */
export async function quickSearch(snapshot: Snapshot, query: QuickQuery): Promise<QuickHits> {
  const text = query.q.trim();
  if (!text) throw invalidInput('invalid_request', [{ at: 'q', message: 'It is only spaces.' }]);
  const found: Found[] = [];
  let total = 0;
  for (const catalogue of cataloguesWith(snapshot, query.type)) {
    const parts = [...catalogue.entities]
      .filter(([type]) => type === (query.type ?? type))
      .flatMap(([type, entity]) => matchesSql({ catalogue, type, entity }, text) ?? []);
    if (parts.length === 0) continue;
    const rows = await snapshot.rows<Found>(`
      WITH found AS MATERIALIZED (${parts.join(' UNION ALL ')})
      SELECT *, (SELECT count(*) FROM found) AS total FROM found
      ORDER BY rank, minor, value, type, project_id, id LIMIT ${query.limit}`);
    total += rows[0]?.total ?? 0;
    found.push(...rows);
  }
  found.sort(
    (a, b) => a.rank - b.rank || a.minor - b.minor || +(a.value > b.value) - +(a.value < b.value),
  );
  const items = found.slice(0, query.limit).map(({ type, id, project_id, field, value, rank }) => ({
    type,
    id,
    project_id: project_id ?? undefined,
    field,
    value,
    match: MATCHES[rank]!,
  }));
  return { total, items, commits: commitsOf(snapshot.projects) };
}

/** Each matching record once, with the field that matches best. */
function matchesSql(scope: Scope, text: string): string | undefined {
  const { catalogue, type, entity } = scope;
  const wanted = `lower(${literal(text)})`;
  const valueOf = (name: string): string =>
    `(${entity.fields.get(name)?.sql('r') ?? 'NULL'})::VARCHAR`;
  const keys = keysOf(scope).filter((name) => {
    const { kind, many } = entity.fields.get(name)!;
    return !many && (kind === 'text' || kind === 'integer');
  });
  const names = text.length < SHORTEST_ID_PREFIX ? keys : [...keys, 'id'];
  if (names.length === 0) return undefined;

  const holds = (name: string): string =>
    `${name === 'id' ? 'starts_with' : 'contains'}(lower(${valueOf(name)}), ${wanted})`;
  const tests = [
    (name: string) => `lower(${valueOf(name)}) = ${wanted}`,
    (name: string) => `starts_with(lower(${valueOf(name)}), ${wanted})`,
    holds,
  ];
  const cases = tests.flatMap((test, rank) =>
    names.map(
      (name) =>
        `WHEN ${test(name)} THEN {field: ${literal(name)}, value: ${valueOf(name)}, rank: ${rank}}`,
    ),
  );
  return `
    SELECT ${literal(type)} AS type, ${valueOf('id')} AS id, ${valueOf('project_id')} AS project_id,
      ${type === catalogue.main ? 0 : 1} AS minor, unnest(CASE ${cases.join(' ')} END)
    FROM ${entity.rows} r WHERE ${names.map(holds).join(' OR ')}`;
}
