import pg from 'pg';
import { ok } from '../../support/client.js';
import { donorOf, stateOf } from './busy-tenant.js';

/** As the service's own role, with every project in view. */
export async function sql(cluster, service, use) {
  const postgres = new pg.Client({
    connectionString: cluster.site.environments[service].ACCESSION_DATABASE_URL,
    options: '-c accession.project=*',
  });
  await postgres.on('error', () => undefined).connect();
  return use(postgres).finally(() => postgres.end());
}

export function rows(cluster, service, text) {
  return sql(cluster, service, async (postgres) => (await postgres.query(text)).rows);
}

// It is one statement, so it sees one moment.
const LEDGER_NOW = `
  SELECT project_id AS project,
    (SELECT coalesce(max(number), 0) FROM commits WHERE project_id = live.project_id) AS commit,
    count(*)::integer AS samples, count(DISTINCT properties::json ->> 'individual_reference_id')::integer AS donors
  FROM record_versions AS live WHERE valid_to IS NULL GROUP BY project_id`;

/** Every sample of a busy tenant is in one collection. */
export async function indexNow(admin, { id, path }) {
  const { commit, items } = await ok(admin.get(`${path}/collections`));
  return { project: id, commit, samples: items[0]?.samples ?? 0, donors: items[0]?.donors ?? 0 };
}

export function countsOf(state) {
  return { samples: state.size, donors: new Set([...state.keys()].map(donorOf)).size };
}

export function fingerprint(state) {
  return [...state].sort(([a], [b]) => a - b).join(' ');
}

/** Looks on while the faults strike. What it saw is judged at the end, when every commit is known. */
export class Watcher {
  readonly counts: any[] = [];
  readonly reads: { tenant: any; seen: string }[] = [];
  readonly feed: any[] = [];
  private cursor = '';

  constructor(
    private readonly cluster,
    private readonly admin,
  ) {}

  async lookAtLedger() {
    // A syntax error has a code of class 42. Anything else is Postgres being away.
    const away = (error) => (/^42/.test(error.code) ? Promise.reject(error) : []);
    this.counts.push(...(await rows(this.cluster, 'staging', LEDGER_NOW).catch(away)));
  }

  async lookAtIndex(tenant) {
    this.counts.push(await indexNow(this.admin, tenant));
  }

  async readRecords(tenant) {
    const records = await this.admin.all(`${tenant.path}/records?limit=1000`);
    this.reads.push({ tenant, seen: fingerprint(stateOf(records)) });
  }

  /** Returns how many entries came. */
  async followFeed() {
    const from = this.cursor && `&cursor=${this.cursor}`;
    const { items, next } = await ok(this.admin.get(`/api/v1/commit-feed?limit=7&wait=2${from}`));
    this.cursor = next;
    this.feed.push(...items);
    return items.length;
  }
}
