import { join } from 'node:path';
import { buildClientSchema, getIntrospectionQuery, validateSchema } from 'graphql';
import { Client } from '../support/client.js';
import { registerFolder } from '../support/gdc-dictionaries.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { ask, listed, refusal } from '../support/graphql.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');

const FOLDERS = { gdc: 'gdc-dictionary', older: 'gdc-dictionary-older', gen3: 'gen3-dictionary' };
const labs: Record<string, GdcTenant> = {};
let settings, site, admin: Client;

beforeAll(async () => {
  settings = await isolatedSettings();
  site = await launch('embedded', settings);
  admin = await Client.signIn(site.admin);
  for (const [name, folder] of Object.entries(FOLDERS)) {
    await registerFolder(admin, join(root, 'gdc', folder, 'schemas'), { name });
    labs[name] = await GdcTenant.create(admin, { dictionary: name });
  }
  const { gdc, older, gen3 } = labs;
  const tissue = { sample_type: 'Primary Tumor', tissue_type: 'Tumor' };
  const specimen = {
    preservation_method: 'FFPE',
    specimen_type: 'Solid Tissue',
    tumor_descriptor: 'Primary',
  };
  const below = (name, more) => [
    entity('sample', `${name}-S`, { cases: name }, more),
    entity('aliquot', `${name}-A`, { samples: `${name}-S` }),
  ];
  await gdc!.write(
    gdc!.aCase('gdc', { disease_type: 'Gliomas', primary_site: 'Brain' }),
    ...below('gdc', { ...tissue, ...specimen }),
  );
  await older!.write(older!.aCase('older'), ...below('older', tissue));
  await gen3!.write(
    { type: 'experiment', submitter_id: 'gen3', projects: { code: gen3!.code } },
    entity('case', 'gen3', { experiments: 'gen3' }),
    ...below('gen3', tissue),
  );
});

afterAll(async () => {
  await site.stop();
  removeData(settings);
});

async function schemaOf(client: Client, variables?): Promise<any> {
  const schema = buildClientSchema(await ask(client, getIntrospectionQuery(), variables));
  expect(validateSchema(schema)).toEqual([]);
  return schema;
}

describe.each(Object.keys(FOLDERS))('under the %s dictionary', (name) => {
  test('every field of every type can be asked for', async () => {
    const lab = labs[name]!;
    const schema = await schemaOf(lab);
    const { _node_type: types } = await ask(lab, '{ _node_type(first: 0) { id } }');
    expect(types.length).toBeGreaterThanOrEqual({ gdc: 83, older: 72, gen3: 28 }[name]!);
    const found: string[] = [];
    for (const { id: type } of types) {
      const fields = Object.values<any>(schema.getType(type).getFields()).map((field) =>
        field.type.ofType?.getFields ? `${field.name} { id }` : field.name,
      );
      const data = await ask(lab, `{ all: ${type} { ${fields.join(' ')} } _${type}_count }`);
      expect(data[`_${type}_count`]).toBe(data.all.length);
      found.push(...data.all.map((each) => each.type));
    }
    const above = name === 'gen3' ? ['experiment'] : [];
    expect(found).toEqual(['aliquot', 'case', ...above, 'program', 'project', 'sample']);
  });

  test('keys and paths find the records', async () => {
    const lab = labs[name]!;
    expect(
      await listed(lab, `aliquot(with_path_to: {type: "case", submitter_id: "${name}"})`),
    ).toEqual([`${name}-A`]);
    expect(await listed(lab, 'case(with_path_to: {type: "aliquot"})')).toEqual([name]);
    // Gen3 lets records of different types share a submitter_id.
    expect(await listed(lab, `node(submitter_id: "${name}")`)).toHaveLength(
      name === 'gen3' ? 2 : 1,
    );
  });
});

test('an admin asks across all three, and names a project where they clash', async () => {
  const path = 'with_path_to: {type: "sample", tissue_type: "Tumor"}, order_by_asc: "submitter_id"';
  expect(await listed(admin, `case(${path})`)).toEqual(['gdc', 'gen3', 'older']);

  const joint = await schemaOf(admin);
  const decided = await schemaOf(admin, { project_id: labs.gdc!.projectId });
  const clashing = Object.keys(decided.getType('sample').getFields()).filter(
    (field) => !joint.getType('sample').getFields()[field],
  );
  expect(clashing).not.toEqual([]);
  expect(await refusal(admin, `{ sample { ${clashing[0]} } }`)).toContain('Name a project');
  const { sample } = await ask(
    admin,
    `{ sample(project_id: "${labs.gdc!.projectId}") { ${clashing[0]} } }`,
  );
  expect(sample).toHaveLength(1);
});
