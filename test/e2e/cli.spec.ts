import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { promisify } from 'node:util';
import { fingerprintOf } from '../../tools/generate-client/src/typed-part.js';
import { CliUser } from '../support/cli.js';
import { Client, ok, unique } from '../support/client.js';

const admin = JSON.parse(process.env[`TEST_ADMIN_${globalThis.wayToRun}`]!);

let user: CliUser;
const write = (name, content) => writeFileSync(user.path(name), content);
const read = (name) => readFileSync(user.path(name), 'utf8');

async function newProject(dictionary = '') {
  const line = `project create TEST-${unique()}${dictionary && ` -d ${dictionary}`}`;
  return (await user.json(line)).project_id;
}

beforeEach(() => {
  cpSync('examples', (user = new CliUser()).folder, { recursive: true });
  write('admin.json', JSON.stringify(admin));
  user.env.ACCESSION_CREDENTIALS = 'admin.json';
});
afterEach(() => user.remove());

test('the client is generated from this API (if not: npm run generate:client)', async () => {
  const document = await ok(new Client(admin.url).get('/api/v1/openapi.json'));
  const [heading] = readFileSync('libs/client/src/api.generated.ts', 'utf8').split('\n');
  expect(heading).toContain(fingerprintOf(document));
});

test('from a login, through a file with errors and the commands that it suggests, to an export', async () => {
  const project = await newProject('biobank');
  await user.json(`client create job --grant ${project}:submitter --save job.json`);
  const job = JSON.parse(read('job.json'));
  delete user.env.ACCESSION_CREDENTIALS;
  const login = `login --url ${job.url} --client-id ${job.client_id}`;
  expect((await user.run(login, { stdin: `${job.client_secret}\n` })).exit).toBe(0);
  for (const file of ['job.json', '.config/accession/credentials.json'])
    expect(statSync(user.path(file)).mode & 0o777).toBe(0o600);
  expect((await user.json('client list', 3)).error).toMatchObject({ status: 403 });

  write('tubes.csv', read('samples-with-errors.csv'));
  const first = await user.run(`submit tubes.csv -p ${project} -t sample --commit --report r.xlsx`);
  expect(first).toMatchObject({ exit: 1, stdout: expect.stringMatching(/D3 .*"Plasma"/) });
  expect(read('r.xlsx')).toMatch(/^PK/);
  expect((await user.json(`commit -p ${project} --mode replace`, 1)).error.code).toBe(
    'errors_in_replace',
  );
  expect(await user.json(`status -p ${project}`)).toMatchObject({
    staged: [{ number: 1 }],
    commit: null,
  });

  write('tubes.csv', read('samples.csv'));
  const second = await user.run(/accession (submit .*--replaces 1.*)/.exec(first.stdout)![1]);
  expect(second).toEqual({
    exit: 0,
    stdout: expect.stringContaining('Commit 1: 20 created'),
    stderr: '',
  });

  await user.json(`export -p ${project} -t sample -o back.csv`);
  expect((await user.json(`submit back.csv -p ${project} -t sample`)).commit).toBeNull();
  const both = await user.run(
    `submit samples-with-errors.csv -p ${project} --commit --allow-errors`,
  );
  expect(both).toMatchObject({
    exit: 1,
    stdout: expect.stringMatching(/20 unchanged.\nIt also covered submission 3/),
    stderr: expect.stringContaining('staged already: submission 3'),
  });
});

test('lost replies submit and commit once, and so does a command that is run again', async () => {
  const project = await newProject('biobank');
  const lost: string[] = [];
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const write = method === 'POST' && /uploads|commits/.exec(url!)?.[0];
    const onward = request(admin.url + url, { method, headers }, (reply) => {
      if (!write || lost.includes(write))
        return void reply.pipe(outgoing.writeHead(reply.statusCode!, reply.headers));
      lost.push(write);
      reply.resume();
      outgoing.destroy();
    });
    incoming.pipe(onward);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(proxy.address() as any).port}`;
  write('admin.json', JSON.stringify({ ...admin, url }));
  try {
    for (let runs = 0; runs < 2; runs++) {
      const line = `submit biobank.xlsx -p ${project} --commit --idempotency-key ${project}`;
      expect(await user.json(line)).toMatchObject({
        submission: { number: 1, state: 'committed' },
        commit: { number: 1, created: 36, submissions: [1] },
      });
    }
    expect(lost).toEqual(['uploads', 'commits']);
    expect(await user.json(`status -p ${project}`)).toMatchObject({
      staged: [],
      commit: { number: 1 },
    });
  } finally {
    proxy.close().closeAllConnections();
  }
  expect((await user.json('whoami --retry-for 0', 4)).error.code).toBe('unreachable');
});

test('a broken link is found at the commit, and shown with its cell', async () => {
  const project = await newProject('genomics');
  write(
    'demographic.csv',
    'submitter_id,cases,gender,race,ethnicity,vital_status\nD1,C9,female,white,unknown,Alive\n',
  );
  expect(await user.json(`submit demographic.csv -p ${project} --commit`, 1)).toMatchObject({
    commit: null,
    report: { causes: [{ code: 'invalid_link', places: [{ row: 2 }] }] },
  });
  await user.json(`reject 1 -p ${project}`);
  expect(await user.json(`status 1 -p ${project}`, 1)).toMatchObject({ state: 'rejected' });
});

test('a real process loads a folder, whose export checks against its saved dictionary', async () => {
  const project = await newProject();
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['apps/cli/bin/accession.mjs', 'dataset', 'load', 'cohort', '-p', project, '--json'],
    { env: { ...user.env, npm_lifecycle_event: 'accession', INIT_CWD: user.folder } },
  );
  expect(JSON.parse(stdout).commit).toMatchObject({ number: 1, created: 166 });
  expect((await user.json(`dataset load cohort -p ${project}`, 3)).error.code).toBe(
    'dataset_exists',
  );
  await user.json(`export -p ${project} --format loader -o set.zip`);
  await user.json(`dictionary show -p ${project} -o saved.json`);
  for (const line of ['validate set.zip', 'validate set.zip -d saved.json'])
    expect(await user.json(line)).toMatchObject({ valid: true, passed: 166 });
});
