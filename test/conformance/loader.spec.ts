import { parse } from 'csv-parse/sync';
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { inferDataset } from '#loader';
import { csvLine } from '#sheets';
import { openPath } from '#tables';
import { Client, ok } from '../support/client.js';
import { zip } from '../support/gdc-dictionaries.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { Tenant } from '../support/tenant.js';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');

type Files = Record<string, string>;

let settings, site, admin;
beforeAll(async () => {
  settings = await isolatedSettings();
  site = await launch('embedded', settings);
  admin = await Client.signIn(site.admin);
});
afterAll(async () => {
  await site?.stop();
  removeData(settings);
});

function filesIn(folder): Files {
  const names = readdirSync(join(root!, 'loader', folder)).filter((name) => name.endsWith('.csv'));
  return Object.fromEntries(
    names.map((name) => [name, readFileSync(join(root!, 'loader', folder, name), 'utf8')]),
  );
}

const rowsOf = (text) => parse<Record<string, string>>(text, { columns: true, bom: true });
const csv = (rows) => rows.map((row) => csvLine(row, { mode: 'exact' })).join('');

/** Into a new project. */
async function load(files: Files) {
  const tenant = await Tenant.create(admin, { role: 'steward', dictionary: undefined });
  const body = zip(Object.entries(files).map(([name, content]) => ({ name, content })));
  const { id } = await ok(
    tenant.post(`${tenant.path}/dataset?name=set.zip&mode=create`, body, {
      'content-type': 'application/zip',
    }),
  );
  for (;;) {
    const upload = await ok(tenant.get(`${tenant.path}/uploads/${id}?wait=60`));
    if (upload.status === 'done' || upload.status === 'failed') return { tenant, upload };
  }
}

async function exported(tenant): Promise<Files> {
  const reply = await fetch(`${tenant.url}${tenant.path}/export?format=loader`, {
    headers: { authorization: tenant.authorization },
  });
  expect(reply.status).toBe(200);
  const archive = await yauzl.fromBufferPromise(Buffer.from(await reply.arrayBuffer()));
  const files = {};
  for await (const entry of archive.eachEntry())
    files[basename(entry.fileName)] = String(
      await buffer(await archive.openReadStreamPromise(entry)),
    );
  return files;
}

/** In no order of rows or columns. A float is compared as a number, and all else as text. */
function valuesOf(text, fields) {
  const line = (row) =>
    JSON.stringify(
      fields.map(({ name, type }) =>
        type === 'float' && row[name] ? Number(row[name]) : row[name],
      ),
    );
  return rowsOf(text).map(line).sort();
}

describe('the Synthea tables', () => {
  const tables = filesIn('synthea');
  let draft;
  beforeAll(async () => {
    const opened = await openPath(join(root, 'loader', 'synthea'), {}, DEFAULT_READ_LIMITS);
    draft = await inferDataset(opened, {}).finally(() => opened.close());
  });

  test('are drafted with their keys and links, and no others', () => {
    expect(draft.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    const fields = rowsOf(draft.files['data_dictionary.csv']);
    const keys = fields
      .filter((each) => each.primary_key_type)
      .map(({ entity, name, primary_key_type }) => `${entity}:${name} ${primary_key_type}`);
    const others = [
      'careplans',
      'encounters',
      'imaging_studies',
      'organizations',
      'payers',
      'providers',
    ];
    const local = [...others.map((entity) => `${entity}:Id local`), 'devices:UDI local'];
    expect(keys).toEqual(['patients:Id global', ...local.sort()]);

    const LINKS = ['PATIENT', 'ENCOUNTER', 'ORGANIZATION', 'PROVIDER', 'PAYER'];
    expect(fields.map((each) => each.referenced_entity_field)).toEqual(
      fields.map(({ name }) => (LINKS.includes(name!) ? `${name!.toLowerCase()}s:Id` : '')),
    );
  });

  test('have codes only for what five patients share, and show nothing of any patient', () => {
    const codes = rowsOf(draft.files['codings.csv']);
    const coded = rowsOf(draft.files['data_dictionary.csv']).filter((each) => each.coding_name);
    expect(coded.map(({ entity, name }) => `${entity}:${name}`)).toEqual(
      expect.arrayContaining(['patients:GENDER', 'encounters:ENCOUNTERCLASS']),
    );
    for (const { entity, name, coding_name } of coded) {
      const rows = rowsOf(tables[`${entity}.csv`]);
      for (const { code } of codes.filter((each) => each.coding_name === coding_name)) {
        const holders = rows
          .filter((row) => row[name!] === code)
          .map((row) => row.PATIENT ?? row.Id);
        expect(new Set(holders).size).toBeGreaterThanOrEqual(5);
      }
    }
    const shown = JSON.stringify(draft);
    const personal = [
      'Id',
      'BIRTHDATE',
      'SSN',
      'DRIVERS',
      'PASSPORT',
      'FIRST',
      'LAST',
      'MAIDEN',
      'BIRTHPLACE',
      'ADDRESS',
      'CITY',
      'STATE',
      'COUNTY',
      'ZIP',
    ];
    const values = rowsOf(tables['patients.csv']).flatMap((row) =>
      personal.map((name) => row[name]!),
    );
    expect(values.filter((value) => value && shown.includes(value))).toEqual([]);
  });

  test('load, export with the same values, and load again from the export', async () => {
    const first = await load({ ...tables, ...draft.files });
    expect(first.upload).toMatchObject({ status: 'done' });
    const files = await exported(first.tenant);
    expect(draft.entities).toHaveLength(15);
    for (const { file, fields } of draft.entities) {
      expect(Object.keys(rowsOf(files[file])[0]!)).toEqual(Object.keys(rowsOf(tables[file])[0]!));
      expect(valuesOf(files[file], fields)).toEqual(valuesOf(tables[file], fields));
    }

    const second = await load(files);
    expect(second.upload).toMatchObject({ status: 'done' });
    const lines = (set: Files) =>
      Object.entries(set).map(([name, text]) => [name, text.split('\r\n').sort()]);
    expect(lines(await exported(second.tenant))).toEqual(lines(files));
  });
});

describe('a real dictionary of 11,425 fields', () => {
  const { 'codings_subset.csv': someCodings, ...definition } = filesIn('apollo-ukb-synthetic');
  const fields = rowsOf(
    Object.entries(definition).find(([name]) => name.includes('data_dictionary'))![1],
  );
  const given = rowsOf(someCodings);
  const missing = new Set(fields.map((each) => each.coding_name!).filter(Boolean));
  for (const { coding_name } of given) missing.delete(coding_name!);
  const fieldsOf = (entity) => fields.filter((each) => each.entity === entity);
  const ENTITIES = ['participant', 'pheno_geno_sample_ids'];

  test('names all of its missing codings at once', async () => {
    const headers = ENTITIES.map((entity) => [
      `${entity}.csv`,
      csv([fieldsOf(entity).map(({ name }) => name)]),
    ]);
    const { tenant, upload } = await load({
      ...definition,
      'codings.csv': someCodings!,
      ...Object.fromEntries(headers),
    });
    expect(upload.status).toBe('failed');
    const findings = await tenant.all(
      `${tenant.path}/submissions/${upload.submission.number}/findings?limit=1000`,
    );
    const errors = findings.filter(({ severity }) => severity === 'error');
    expect([fields.length, missing.size]).toEqual([11_425, 352]);
    expect(errors.map(({ code, value }) => `${code} ${value}`).sort()).toEqual(
      [...missing].map((name) => `missing_coding ${name}`).sort(),
    );
  });

  test('loads 1,000 synthetic rows, and gives them back', async () => {
    const codes = new Map<string, string[]>();
    for (const { coding_name, code } of given)
      codes.set(coding_name!, [...(codes.get(coding_name!) ?? []), code!]);
    const codings = given.map(({ coding_name, code, meaning }) => [coding_name, code, meaning]);
    for (const name of missing) {
      const isDates = fields.some(
        (each) => each.coding_name === name && each.type!.startsWith('date'),
      );
      codes.set(name, isDates ? ['1900-01-01'] : ['1', '2', '3']);
      codings.push(...codes.get(name)!.map((code) => [name, code, `Synthetic ${code}`]));
    }
    /** A column's cells repeat these. None needs quotes. */
    const cellsOf = (field, column): string[] => {
      const list = codes.get(field.coding_name);
      if (field.primary_key_type) return Array.from({ length: 1000 }, (_, row) => `${1e6 + row}`);
      if (field.is_multi_select) return [list!.join('|'), '', list![0]!];
      if (list && !field.is_sparse_coding) return [...list, ''];
      const values = [0, 1, 2, 3, 4].map((step) => {
        const seed = column + step * 7;
        const date = `${1950 + (seed % 70)}-03-1${seed % 10}`;
        return {
          integer: `${seed % 97}`,
          float: `${seed % 89}.25`,
          date,
          datetime: `${date}T10:30:00Z`,
          string: `0${seed}`,
        }[field.type];
      });
      const special = list?.[0]?.concat(field.type === 'datetime' ? 'T00:00:00Z' : '');
      return [...values, '', special ?? values[0]];
    };
    const textOf = (entity) => {
      const columns = fieldsOf(entity).map(cellsOf);
      const lines = Array.from({ length: 1000 }, (_, row) =>
        columns.map((cells, column) => cells[(row + column) % cells.length]).join(),
      );
      return `${[
        fieldsOf(entity)
          .map(({ name }) => name)
          .join(),
        ...lines,
      ].join('\r\n')}\r\n`;
    };
    const data = Object.fromEntries(ENTITIES.map((entity) => [`${entity}.csv`, textOf(entity)]));

    const { tenant, upload } = await load({
      ...definition,
      'codings.csv': csv([['coding_name', 'code', 'meaning'], ...codings]),
      ...data,
    });
    expect(upload).toMatchObject({ status: 'done' });
    const page = await ok(tenant.get(`${tenant.path}/records?type=participant&limit=1`));
    expect(page.total).toBe(1000);
    // Lines are counted, since a diff of them would be unreadable.
    const files = await exported(tenant);
    for (const [name, text] of Object.entries(data)) {
      const [sent, back] = [text, files[name]!].map((each) => each.split('\r\n').sort());
      expect([back!.length, back!.filter((line, index) => line !== sent![index]).length]).toEqual([
        sent!.length,
        0,
      ]);
    }
  });
});
