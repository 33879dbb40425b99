import { ok, sharedAdmin } from '../support/client.js';
import { Tenant } from '../support/tenant.js';
import {
  cohortWith,
  errorsOf,
  findingsOf,
  loadFileSet,
  upload,
  zipOf,
} from '../support/uploads.js';

const PARTICIPANTS = 'participant_id,enrolled_on,may_recontact,sex,age_at_enrolment\n';
const VISITS = 'visit_id,participant_id,started_at,reason\n';

let admin, study;
const newest = async () => (await ok(study.get(`${study.path}/commits?limit=1`))).items[0];

// Each test goes on from where the one before it ended.
beforeAll(async () => {
  admin = await sharedAdmin();
  study = await Tenant.create(admin, { dictionary: undefined });
});

test('one bad row fails a whole file set, and leaves the project as it was', async () => {
  const failed = await loadFileSet(
    study,
    cohortWith({
      'participant.csv': (text) => `${text}P001,2022-01-01,true,1,40\n`,
      'visit.csv': (text) => `${text}9001,P999,2023-01-01,X\n9002,P001,2023-01-01,nothing\n`,
    }),
  );
  expect(failed).toMatchObject({ status: 'failed', failure: { code: 'invalid_records' } });
  expect(await errorsOf(study, failed)).toEqual([
    'duplicate_record participant.csv:32',
    'orphan visit.csv:48',
    'unknown_code visit.csv:49',
  ]);
  expect(await loadFileSet(study, cohortWith(), 'dry_run=true')).toMatchObject({ status: 'done' });
  expect((await study.get(`${study.path}/dataset`)).status).toBe(404);
  expect(await newest()).toBeUndefined();
});

test('a file set is one commit, however often its request is repeated', async () => {
  const zip = await zipOf(cohortWith());
  const send = (key) => study.post(`${study.path}/dataset`, zip, { 'idempotency-key': key });
  const { id } = await ok(send('first'));
  expect(await ok(study.get(`${study.path}/uploads/${id}?wait=60`))).toMatchObject({
    status: 'done',
    submission: { state: 'committed', errors: 0, warnings: 0 },
  });
  expect((await ok(send('first'))).id).toBe(id);
  expect((await send('second')).body.code).toBe('dataset_exists');
  expect(await newest()).toMatchObject({ number: 1, created: 30 + 28 + 46 + 62 });
  expect(await study.records('type=baseline')).toContainEqual({
    participant_id: 'P002',
    height: 174.5,
    cigarettes: -1,
    exercise: [2, 3, 4],
  });
});

test('an overwrite changes only what differs, and a new dictionary needs a steward', async () => {
  const reordered = (text) => {
    const [header, , ...rows] = text.trim().split('\n');
    return [header, ...rows.reverse()].join('\n');
  };
  await loadFileSet(study, cohortWith({ 'measurement.csv': reordered }), 'mode=overwrite');
  expect(await newest()).toMatchObject({ number: 2, created: 0, updated: 0, deleted: 1 });

  const retitled = cohortWith({
    'data_dictionary.csv': (text) => text.replace('Standing height', 'Height'),
  });
  expect((await loadFileSet(study, retitled, 'mode=overwrite')).failure.code).toBe(
    'steward_needed',
  );
  const steward = await Tenant.join(admin, study, 'steward');
  expect(await loadFileSet(steward, retitled, 'mode=overwrite')).toMatchObject({ status: 'done' });
  const { types } = await ok(study.get(`${study.path}/dictionary/content`));
  expect(types.baseline.properties.height.title).toBe('Height');
});

test('an append adds rows and codes, and is checked against the committed records', async () => {
  const refused = await loadFileSet(
    study,
    {
      'participant.csv': `${PARTICIPANTS}P001,2022-06-02,true,1,99\n`,
      'visit.csv': `${VISITS}9001,P002,2023-01-01,X\n9002,P999,2023-01-01,X\n`,
    },
    'mode=append',
  );
  expect(await errorsOf(study, refused)).toEqual([
    'already_exists participant.csv:2',
    'orphan visit.csv:3',
  ]);
  expect(refused).toMatchObject({ status: 'failed', submission: { errors: 2, state: 'rejected' } });

  const repeated = await loadFileSet(
    study,
    cohortWith({ 'data_dictionary.csv': undefined }),
    'mode=append&dry_run=true',
  );
  expect(await findingsOf(study, repeated)).toMatchObject([
    { code: 'may_be_repeated', severity: 'warning', type: 'measurement' },
  ]);

  const files = {
    'codings.csv': 'coding_name,code,meaning,parent_code\ncondition,R3,Cough,R\n',
    'participant.csv': `${PARTICIPANTS}P031,2024-01-01,no,2,41\n`,
    'visit.csv': `${VISITS}9001,P031,2024-1-2 9:30:00+01:00,R3\n`,
    'measurement.csv': 'visit_id,analyte,concentration\n1002,GLU,4.3\n',
  };
  expect(await loadFileSet(study, files, 'mode=append')).toMatchObject({ status: 'done' });
  expect(await newest()).toMatchObject({ number: 4, created: 3, updated: 0, deleted: 0 });
  expect(await study.records('type=visit')).toContainEqual({
    visit_id: 9001,
    participant_id: 'P031',
    started_at: '2024-01-02T08:30:00Z',
    reason: 'R3',
  });
});

test('a single table corrects a dataset, and can leave no orphan', async () => {
  const commit = () => study.post(`${study.path}/commits?wait=60`, { mode: 'update' });
  await upload(
    study,
    `${PARTICIPANTS}P031,2024-01-01,no,7,42\nP032,2024-01-01,no,1,42\n`,
    'type=participant',
  );
  expect(await commit()).toMatchObject({ status: 409, body: { code: 'invalid_records' } });
  expect((await study.post(`${study.path}/dataset?mode=append`, 'a')).body.code).toBe(
    'staging_not_empty',
  );
  const narrow = await upload(study, 'participant_id,sex\nP031,1\n', 'type=participant');
  expect(await findingsOf(study, narrow)).toMatchObject([
    { code: 'missing_column', severity: 'warning' },
  ]);
  await ok(study.post(`${study.path}/reject`));

  const removal = await upload(study, 'op,participant_id\ndelete,P031\n', 'type=participant');
  expect((await commit()).body.failure.code).toBe('invalid_records');
  expect(await findingsOf(study, removal)).toMatchObject([
    { code: 'orphan', type: 'visit', value: 'P031' },
  ]);
  const operations = [{ op: 'delete', type: 'visit', properties: { visit_id: 9001 } }];
  await ok(study.post(`${study.path}/submissions`, { operations }));
  expect(await study.commit()).toMatchObject({ number: 5, deleted: 2 });
});

test('a link to a field that is no key needs that field to be unique', async () => {
  study = await Tenant.create(admin, { dictionary: undefined });
  await loadFileSet(study, {
    'data_dictionary.csv': `entity,name,type,primary_key_type,referenced_entity_field,relationship
person,id,integer,global,,\nperson,badge,string,,,\nlocker,badge,string,,person:badge,one_to_one\n`,
    'person.csv': 'id,badge\n1,A\n2,B\n',
    'locker.csv': 'badge\nA\n',
  });
  const files = { 'person.csv': 'id,badge\n3,B\n', 'locker.csv': 'badge\nA\nZ\n' };
  expect((await errorsOf(study, await loadFileSet(study, files, 'mode=append'))).sort()).toEqual([
    'not_unique locker.csv:2',
    'not_unique person.csv:2',
    'orphan locker.csv:3',
  ]);
});

test.each([
  ['integer', (row) => row, ['9223372036854775807', '-5'], '99'],
  ['float', (row) => row + 0.5, ['1e21', '1e-7'], '1'],
])('a few appended rows find their parents by a key of type %s', async (type, key, odd, absent) => {
  study = await Tenant.create(admin, { dictionary: undefined });
  const keys = [...Array.from({ length: 20 }, (_, row) => key(row)), ...odd];
  await loadFileSet(study, {
    'data_dictionary.csv': `entity,name,type,primary_key_type,referenced_entity_field,relationship
person,id,${type},global,,\nnote,id,${type},,person:id,many_to_one\n`,
    'person.csv': `id\n${keys.join('\n')}\n`,
    'note.csv': 'id\n',
  });
  const files = { 'note.csv': `id\n${odd.join('\n')}\n${absent}\n` };
  expect(await errorsOf(study, await loadFileSet(study, files, 'mode=append'))).toEqual([
    'orphan note.csv:4',
  ]);
});
