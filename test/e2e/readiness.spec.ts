import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { bamFile } from '../support/bam.js';
import { eventually, ok, sharedAdmin, unique } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { Tenant } from '../support/tenant.js';

let admin;
beforeAll(async () => {
  admin = await sharedAdmin();
});

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');

const patient = (project, name) => [
  project.aCase(name),
  entity('demographic', `${name}-who`, { cases: name }, { gender: 'female' }),
  entity(
    'diagnosis',
    `${name}-dx`,
    { cases: name },
    { primary_diagnosis: 'Glioma', age_at_diagnosis: 20_000 },
  ),
];

/** A sample of case C, its aliquot `name` and that one's read group. */
const sequenced = (name, sample_type, group = {}, aliquot = {}) => [
  entity('sample', `${name}-sample`, { cases: 'C' }, { sample_type }),
  entity('aliquot', name, { samples: `${name}-sample` }, aliquot),
  entity(
    'read_group',
    `${name}-rg`,
    { aliquots: name },
    {
      experiment_name: 'E',
      sequencing_center: 'S',
      platform: 'Illumina',
      library_name: 'L',
      library_selection: 'Random',
      library_strategy: 'WGS',
      is_paired_end: true,
      read_length: 100,
      read_group_name: name,
      flow_cell_barcode: name,
      lane_number: 1,
      multiplex_barcode: 'ACGT',
      ...group,
    },
  ),
];

const bamRecord = (name, group, bytes) =>
  entity(
    'submitted_aligned_reads',
    name,
    { read_groups: group },
    {
      file_name: name,
      file_size: bytes.length,
      md5sum: md5(bytes),
      data_category: 'Sequencing Reads',
      data_type: 'Aligned Reads',
      data_format: 'BAM',
      experimental_strategy: 'WGS',
    },
  );

async function found(project) {
  const { checks } = await ok(project.get(`${project.path}/readiness`));
  return Object.fromEntries(
    checks.map(({ code, records }) => [code, records.map((each) => each.submitter_id).sort()]),
  );
}

test('a project that is no graph is ready, and has no pairs', async () => {
  const bank = await Tenant.create(admin);
  expect(await ok(bank.get(`${bank.path}/readiness`))).toEqual({
    ready: true,
    commit: 0,
    errors: 0,
    warnings: 0,
    checks: [],
  });
  expect(await bank.all(`${bank.path}/pairs`)).toEqual([]);
  expect((await bank.get(`${bank.path}/readiness/MISSING_AEG`)).body.detail).toContain(
    'MISSING_AGE',
  );
});

test('errors name their records, can be paged through, and block submit', async () => {
  const project = await GdcTenant.create(admin, { role: 'steward' });
  const bare = Array.from({ length: 22 }, (_, index) => `bare-${index}`);
  const bytes = bamFile([]);
  await project.write(
    ...bare.map((name) => project.aCase(name)),
    ...patient(project, 'C'),
    entity('follow_up', 'very late', { cases: 'C' }, { days_to_follow_up: 13_000 }),
    ...sequenced('A', 'Primary Tumor', { flow_cell_barcode: 'F' }),
    ...sequenced('B', 'Primary Tumor', { flow_cell_barcode: 'F' }),
    bamRecord('a.bam', 'A-rg', bytes),
    bamRecord('b.bam', 'B-rg', bytes),
  );
  const { MISSING_AGE, MISSING_SEX, MISSING_DIAGNOSIS, ...others } = await found(project);
  expect([MISSING_SEX, MISSING_DIAGNOSIS, MISSING_AGE.length]).toEqual([
    MISSING_AGE,
    MISSING_AGE,
    20,
  ]);
  expect(others).toEqual({
    AGE_OVER_90: ['very late'],
    INVALID_CHARACTER: ['very late'],
    FILE_NOT_VALIDATED: ['a.bam', 'b.bam'],
    DUPLICATE_MD5S: ['a.bam', 'b.bam'],
    DUPLICATE_PLATFORM_UNIT: ['A-rg', 'B-rg'],
    NO_MATCHED_NORMAL: ['A', 'B'],
  });
  const paged = async (list) =>
    (await project.all(`${project.path}/${list}`))
      .map((each) => each.platform_unit ?? each.submitter_id)
      .sort();
  expect(await paged('readiness/MISSING_AGE?limit=8')).toEqual(bare.toSorted());
  expect(await paged('readiness/DUPLICATE_MD5S?limit=1')).toEqual(['a.bam', 'b.bam']);
  expect(await paged('readiness/NO_MATCHED_NORMAL?limit=1')).toEqual(['A', 'B']);
  expect(await paged('platform-units')).toEqual(['F.1.ACGT', 'F.1.ACGT']);

  await ok(project.post(`${project.path}/life/review`));
  const { status, body } = await project.post(`${project.path}/life/submit`);
  expect([status, body.code]).toEqual([409, 'not_ready']);
  expect(JSON.stringify(body)).toContain('(AGE_OVER_90): follow_up very late.');
});

test("an uploaded BAM file's header is compared with its read groups", async () => {
  const project = await GdcTenant.create(admin);
  const files = { A: bamFile(['lane1']), B: Buffer.from('This is no BAM file.') };
  const groups = [...sequenced('A', 'Primary Tumor'), ...sequenced('B', 'Solid Tissue Normal')];
  await project.write(...patient(project, 'C'), ...groups);
  for (const [name, bytes] of Object.entries(files)) {
    const [id] = await project.write(bamRecord(`${name}.bam`, `${name}-rg`, bytes));
    await ok(project.send('PUT', `${project.gdc}/files/${id}`, bytes));
  }
  await eventually(
    async () =>
      expect(await found(project)).toEqual({
        INVALID_BAM: ['B.bam'],
        READ_GROUP_NOT_IN_BAM: ['A-rg'],
        BAM_READ_GROUP_NOT_LINKED: ['A.bam'],
      }),
    10,
  );
  await project.write({ ...groups[2], read_group_name: 'lane1' });
  expect(await found(project)).toEqual({ INVALID_BAM: ['B.bam'] });
});

test('a kit is registered with a checked BED file, and then satisfies a read group', async () => {
  const project = await GdcTenant.create(admin);
  const name = unique('Exome + UTR ');
  await project.write(
    ...patient(project, 'C'),
    ...sequenced('N', 'Solid Tissue Normal', { library_strategy: 'WXS', target_capture_kit: name }),
  );
  expect(await found(project)).toEqual({ CAPTURE_KIT_INADEQUATE: ['N-rg'] });

  const register = (body) =>
    admin.post(`/api/v1/capture-kits?name=${encodeURIComponent(name)}&genome_build=hg38`, body);
  const bed = 'track name=synthetic\r\nchr1\t10\t20\r\nchr1\t15\t30\r\n';
  expect((await register(`${bed}chr99\t1\t2`)).body).toMatchObject({
    status: 400,
    errors: [{ at: 'line 4' }],
  });
  expect((await register(gzipSync(bed).subarray(0, 30))).body.code).toBe('invalid_bed');
  const kit = await ok(register(gzipSync(bed)));
  expect(kit).toMatchObject({
    name,
    genome_build: 'GRCh38',
    regions: 2,
    bases: 20,
    md5sum: md5(bed),
  });
  expect((await register(bed)).status).toBe(409);
  expect(await project.all('/api/v1/capture-kits')).toContainEqual(kit);
  expect(await ok(project.get(`/api/v1/capture-kits/${kit.id}/bed`))).toBe(bed);
  expect(await found(project)).toEqual({});
});

test('submission fixes a pair, so that a later normal changes only later tumours', async () => {
  const project = await GdcTenant.create(admin, { role: 'steward' });
  const pairs = async () =>
    (await project.all(`${project.path}/pairs`)).map(({ tumor, normal, rule, provisional }) => [
      tumor.submitter_id,
      normal.submitter_id,
      rule,
      provisional,
    ]);
  const normals = ['N3', 'N1', 'N2'].flatMap((name) => sequenced(name, 'Blood Derived Normal'));
  await project.write(...patient(project, 'C'), ...sequenced('T1', 'Primary Tumor'), ...normals);
  await project.write({ ...normals[1], amount: 1 });
  expect(await pairs()).toEqual([['T1', 'N3', 'submitted_first', true]]);

  for (const step of ['review', 'submit', 'open'])
    await ok(project.post(`${project.path}/life/${step}`));
  await project.write(
    ...sequenced('N4', 'Buccal Cell Normal', {}, { selected_normal_wgs: true }),
    ...sequenced('T2', 'Metastatic'),
  );
  expect(await pairs()).toEqual([
    ['T1', 'N3', 'submitted_first', false],
    ['T2', 'N4', 'selected_normal', true],
  ]);
});
