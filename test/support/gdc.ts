import { Client, ok, unique } from './client.js';
import { Tenant } from './tenant.js';

/** A project with a graph dictionary, and a client of the GDC and Gen3 API with a role on it. */
export class GdcTenant extends Tenant {
  program!: string;
  code!: string;

  static override async create(admin: Client, options: any = {}) {
    const { program = 'TEST', code = unique('P') } = options;
    const tenant = await Tenant.create(admin, {
      dictionary: 'genomics',
      ...options,
      program,
      code,
    });
    return Object.assign(new GdcTenant(admin.url), tenant, { program, code });
  }

  get gdc() {
    return `/v0/submission/${this.program}/${this.code}`;
  }

  get gen3() {
    return `/api${this.gdc}`;
  }

  put(entities, path = this.gdc) {
    return this.send('PUT', path, entities);
  }

  /** `rows` are arrays of cells, the header first. */
  putTable(rows: string[][], path = this.gdc, format = 'tsv') {
    const text = rows.map((cells) => cells.join(format === 'tsv' ? '\t' : ',')).join('\n');
    return this.send('PUT', path, text, { 'content-type': `text/${format}` });
  }

  /** Returns the entities' ids. */
  async write(...entities) {
    return (await ok(this.put(entities))).entities.map(({ id }) => id);
  }

  remove(ids: string[], query = '') {
    return this.send('DELETE', `${this.gdc}/entities/${ids.join()}${query}`);
  }

  aCase(name, more = {}) {
    return { type: 'case', submitter_id: name, projects: { code: this.code }, ...more };
  }

  async newestCommit() {
    return (await ok(this.get(`${this.path}/commits?limit=1`))).items[0];
  }

  /** The stored properties of the record with this submitter_id. */
  async stored(name) {
    return (await this.records('limit=1000')).find((each) => each.submitter_id === name);
  }
}

/** An entity whose links name their parents by submitter_id. */
export function entity(type, name, parents: Record<string, string | string[]> = {}, more = {}) {
  const links = Object.entries(parents).map(([link, names]) => [
    link,
    [names].flat().map((submitter_id) => ({ submitter_id })),
  ]);
  return { type, submitter_id: name, ...Object.fromEntries(links), ...more };
}

/** For each entity of a reply, its errors as "TYPE key". */
export function errorsIn({ body }) {
  return body.entities.map(({ errors }) =>
    errors.map(({ type, keys }) => [type, ...keys].join(' ')),
  );
}
