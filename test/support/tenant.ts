import { Client, ok, unique } from './client.js';

/** A new project, and a client with a role on it. */
export class Tenant extends Client {
  id!: number;
  projectId!: string;
  credentials: any;

  static async create(admin: Client, { role = 'submitter', ...project }: any = {}) {
    const { id, project_id } = await ok(
      admin.post('/api/v1/projects', {
        program: 'TEST',
        code: unique(),
        dictionary: 'biobank',
        ...project,
      }),
    );
    return Tenant.join(admin, { id, projectId: project_id }, role);
  }

  static async join(admin: Client, { id, projectId }, role) {
    const client = await ok(
      admin.post('/api/v1/clients', {
        name: unique('job '),
        grants: [{ project: projectId, role }],
      }),
    );
    const credentials = { url: admin.url, ...client };
    const { authorization } = await Client.signIn(credentials);
    return Object.assign(new Tenant(admin.url, authorization), { id, projectId, credentials });
  }

  get path() {
    return `/api/v1/projects/${this.projectId}`;
  }

  /** Submits through the Directory API, and returns the summary once it is processed. */
  async stage(payload) {
    const { id } = await ok(this.post(`/submit/${this.id}`, payload));
    const { items } = await ok(this.get(`${this.path}/submissions`));
    await ok(
      this.get(
        `${this.path}/submissions/${items.find((each) => each.directory_id === id).number}?wait=60`,
      ),
    );
    return ok(this.get(`/status/${id}`));
  }

  async errorsOf(payload) {
    const { errorUri } = await this.stage(payload);
    return (await ok(this.get(`${errorUri}?limit=1000`))).errors;
  }

  /** Returns the commit once search reflects it. */
  async commit(mode = 'update', more = {}) {
    const changeset = await ok(this.post(`${this.path}/commits?wait=60`, { mode, ...more }));
    expect(changeset).toMatchObject({ status: 'committed' });
    expect(await ok(this.get(`${this.path}/index?commit=${changeset.commit}&wait=60`))).toEqual({
      commit: changeset.commit,
    });
    return ok(this.get(`${this.path}/commits/${changeset.commit}`));
  }

  async load(payload, mode = 'update') {
    expect(await this.stage(payload)).toMatchObject({ errorCount: 0 });
    return this.commit(mode);
  }

  async records(query = '') {
    return (await this.all(`${this.path}/records?${query}`)).map((record) => record.properties);
  }

  async barcodes(query = '') {
    return (await this.records(`type=sample&${query}`)).map((each) => each.barcode).sort();
  }

  collections(query = '') {
    return ok(this.anonymous.get(`/api/v1/collections?organisation=${this.id}&${query}`));
  }
}
