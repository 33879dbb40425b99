import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rulesOf } from '#dictionary';
import { tarGz } from '#gdc';
import { Client, ok } from '../support/client.js';
import {
  membersOf,
  readFolder,
  registerFiles,
  registerFolder,
  zip,
} from '../support/gdc-dictionaries.js';
import { recordFindings } from '../support/gdc-records.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');
const at = (...path) => join(root, 'gdc', ...path);

/** `enums` counts properties, values and distinct values. Gen3 adds two types of its own. */
const REAL = [
  {
    folder: 'gdc-dictionary',
    dialect: 'gdc',
    types: 83,
    submittable: 31,
    properties: 1748,
    enums: [626, 19153, 13616],
    valid: 68,
    invalid: 7,
  },
  {
    folder: 'gdc-dictionary-older',
    dialect: 'gdc',
    types: 72,
    submittable: 28,
    properties: 1271,
    enums: [365, 10833, 7462],
    valid: 61,
    invalid: 5,
  },
  {
    folder: 'gen3-dictionary',
    dialect: 'gen3',
    types: 28 + 2,
    submittable: 26,
    properties: 562,
    enums: [143, 1486, 928],
    valid: 27,
    invalid: 5,
  },
];

let settings, site, admin;
beforeAll(async () => {
  settings = await isolatedSettings();
  site = await launch('embedded', settings);
  admin = await Client.signIn(site.admin);
});
afterAll(async () => {
  await site.stop();
  removeData(settings);
});

const compiled = ({ name }) => ok(admin.get(`/api/v1/dictionaries/${name}`));
const upload = (name, version, body) =>
  ok(admin.post(`/api/v1/dictionaries?name=${name}&version=${version}`, body));

describe.each(REAL)('$folder', (real) => {
  let registration, dictionary, schemas;
  beforeAll(async () => {
    registration = await registerFolder(admin, at(real.folder, 'schemas'));
    dictionary = await compiled(registration);
    const project = { program: 'REAL', code: registration.name, dictionary: registration.name };
    await ok(admin.post('/api/v1/projects', project));
    schemas = await ok(admin.get(`/v0/submission/REAL/${project.code}/_dictionary/_all`));
  });

  test('it has its types, and nothing in it goes unenforced', () => {
    const types = Object.values<any>(dictionary.types);
    expect(dictionary.graph.dialect).toBe(real.dialect);
    expect(types).toHaveLength(real.types);
    expect(types.filter(({ submittable }) => submittable)).toHaveLength(real.submittable);
    expect(registration.warnings.filter(({ at }) => !at.includes(', deprecated.'))).toEqual([]);
  });

  test('its resolved schemas have its properties and values, and the compiled form has the same', () => {
    const own = Object.keys(dictionary.types).filter(
      (type) => real.dialect === 'gdc' || schemas[type].category !== 'internal',
    );
    const properties = own.flatMap((type) =>
      Object.entries<any>(schemas[type].properties)
        .filter(([name]) => !dictionary.types[type].links[name])
        .map(([name, schema]) => ({ type, name, values: (schema.items ?? schema).enum })),
    );
    const enums = properties.filter(({ values }) => values);
    const values = enums.flatMap((each) => each.values);
    expect(properties).toHaveLength(real.properties);
    expect([enums.length, values.length, new Set(values).size]).toEqual(real.enums);
    expect(JSON.stringify(own.map((type) => schemas[type]))).not.toContain('"$ref');
    for (const { type, name, values } of enums.filter(({ name }) => !['id', 'type'].includes(name)))
      expect(
        rulesOf(dictionary.types[type].properties[name]).flatMap((rule) => rule.values),
      ).toEqual(values);
  });

  test('an archive of its repository gives the same, and projects move to it', async () => {
    const members = ['schemas', 'schemas/projects', 'examples/valid'].flatMap((folder) =>
      membersOf(readFolder(at(real.folder, folder)), `repository/src/${folder}/`),
    );
    const archive = real.dialect === 'gdc' ? await tarGz(members) : zip(members);
    expect(await upload(registration.name, '1.0.1', archive)).toMatchObject({ projects_moved: 1 });
    expect(await compiled(registration)).toEqual({ ...dictionary, version: '1.0.1' });
  });

  // Parsed here, as a schema validator would get them: one repeats a key, which the API refuses.
  const examplesOf = (verdict) =>
    Object.entries(readFolder(at(real.folder, 'examples', verdict))).map(([file, text]) => {
      const { errors } = recordFindings(dictionary, JSON.parse(text));
      return { file, errors };
    });

  test('its valid examples pass the schemas', () => {
    const examples = examplesOf('valid');
    expect(examples.filter(({ errors }) => errors.length > 0)).toEqual([]);
    expect(examples).toHaveLength(real.valid);
  });

  test('its invalid examples fail them', () => {
    expect(examplesOf('invalid').map(({ errors }) => errors.length > 0)).toEqual(
      Array(real.invalid).fill(true),
    );
  });
});

describe.each([
  'datadict/dictionary.json',
  'datadictwithobjid/dictionary.json',
  'datadict/data/dump.json',
])("sheepdog's %s", (path) => {
  test('it loads as a file, as the body and from an archive', async () => {
    const files = { [path.split('/').at(-1)!]: readFileSync(at('sheepdog-tests', path), 'utf8') };
    const registration = await registerFiles(admin, files);
    expect(registration).toMatchObject({ dialect: 'gen3', warnings: [] });
    const { types } = await compiled(registration);
    expect(Object.keys(types)).toHaveLength(27 + 2);

    await upload(registration.name, '1.0.1', Object.values(files)[0]);
    expect((await compiled(registration)).types).toEqual(types);
    await upload(registration.name, '1.0.2', await tarGz(membersOf(files)));
    expect((await compiled(registration)).types).toEqual(types);
  });
});
