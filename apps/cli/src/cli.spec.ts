import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { compileGenomics } from '#gdc';
import { bufferSource, openSheets } from '#tables';
import { CliUser } from '../../../test/support/cli.js';
import { credentialsPath } from './credentials.js';
import { filePayload } from './files/input.js';
import { targetAt } from './files/target.js';
import { folderZip } from './offline/folder-zip.js';
import { harmless, shellWord } from './output/text.js';
import { Session } from './session.js';

const SAMPLES =
  'individual_reference_id,barcode,date_created,material_type,storage_temperature,age_at_donation\n';

let user: CliUser;
const write = (name, content) => writeFileSync(user.path(name), content);
const read = (name) => readFileSync(user.path(name), 'utf8');
const session = () =>
  new Session({ cwd: user.folder, stdout: {}, stderr: { write() {} } } as any, false);

beforeEach(() => cpSync('examples', (user = new CliUser()).folder, { recursive: true }));
afterEach(() => user.remove());

describe('the command line', () => {
  test('every command has examples, which use only flags that it has', async () => {
    const check = async (path: string[]) => {
      const { exit, stdout } = await user.run([...path, '--help']);
      const [manual, examples] = stdout.split('Examples:');
      expect([exit, examples]).toEqual([
        0,
        expect.stringContaining(['accession', ...path].join(' ')),
      ]);
      const below = [...(manual.split('Commands:')[1] ?? '').matchAll(/^ {2}([\w-]+)/gm)];
      for (const [flag] of below.length > 0 ? [] : examples.matchAll(/--[\w-]+/g))
        expect(manual).toContain(flag);
      for (const [, name] of below) if (name !== 'help') await check([...path, name]);
    };
    await check([]);
  });

  test.each([
    ['sumbit', /Did you mean submit/],
    ['submit samples.csv', /--project/],
    ['submit samples.csv -p ..', /must be a name/],
    ['submit samples.csv -p A-B --mode replace', /need --commit/],
    ['submit samples.csv -p A-B --report samples.csv', /is being read/],
    ['submit samples.csv -p A-B --report no/such.csv', /no such file/],
    ['submit samples.csv -p A-B', /no credentials/],
    ['validate missing.csv -d biobank', /missing.csv: no such file/],
    ['validate samples.csv', /Give --dictionary/],
    ['validate samples.csv -d biobank -t smple', /Did you mean "sample"/],
    ['validate samples.csv -d biobank --encoding klingon', /klingon/],
    ['template -d biobank -o biobank.xlsx', /--force/],
    ['template -d biobank -o all.csv', /one --type/],
  ])('%s is a misuse, in words and as JSON', async (line, message) => {
    expect(await user.run(line)).toEqual({
      exit: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect((await user.json(line, 2)).error.message).toMatch(message);
  });

  test('named credentials come before a login, and that before the local admin', async () => {
    const around: any = { env: user.env, cwd: user.folder, siteRoot: user.folder };
    for (const file of ['.accession/admin.json', '.config/accession/credentials.json']) {
      mkdirSync(user.path(`${file}/..`), { recursive: true });
      write(file, '{"client_secret": "hunter2" "url"}');
      expect(await credentialsPath(around)).toBe(user.path(file));
    }
    const { stderr } = await user.run('whoami');
    expect(stderr).toMatch(/credentials.json must be JSON/);
    expect(stderr).not.toContain('hunter2');
    user.env.ACCESSION_CREDENTIALS = 'job.json';
    expect(await credentialsPath(around)).toBe(user.path('job.json'));
  });
});

describe('text', () => {
  test('made harmless, it holds no control character, and JSON keeps its meaning', () => {
    const unit = fc.constantFrom('a', '\\', '"', '\x1b', '\x9b', '\x7f', '\n', '\u202e', 'é');
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        expect(harmless(text)).not.toMatch(/[\p{Cc}\u202e]/u);
        expect(JSON.parse(harmless(JSON.stringify(text)))).toBe(text);
      }),
    );
  });

  test('a shell reads quoted words back', () => {
    const words = fc.sample(fc.string(), 200);
    const script = `printf '%s\\n' ${words.map(shellWord).join(' ')}`;
    expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(`${words.join('\n')}\n`);
  });

  test('a terminal gets a progress bar, and none of the escapes in a file', async () => {
    write('\x1b[31m.csv', `${SAMPLES}D,1,2020-01-01,\x9b2J\x1b]0;x\x07,Other,1\n`);
    const { stdout, stderr } = await user.run('validate \x1b[31m.csv -d biobank -t sample', {
      isTTY: true,
    });
    expect(stdout).toContain('\\u001b[31m.csv');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    expect(stderr).toMatch(/Checking +\[=* *\] \d+%/);
  });
});

describe('validate', () => {
  test('names the cells to fix, and writes each kind of report', async () => {
    const line = 'validate samples-with-errors.csv -d biobank -t sample --report';
    const { exit, stdout, stderr } = await user.run(`${line} r.json`);
    expect([exit, stderr]).toEqual([1, '']);
    expect(stdout).toMatch(
      /unknown_code in sample.material_type \(2\)\n +D3 .*"Plasm".*"Plasma".*\n +D5/,
    );
    expect((await user.json(`${line} r.csv`, 1)).report).toEqual(JSON.parse(read('r.json')));
    expect(read('r.csv')).toMatch(/,D3,[^]*,C4,[^]*,D5,/);
    await user.run(`${line} r.xlsx`);
    expect((await user.run('validate r.xlsx -d biobank -t sample')).stdout).toContain('!D3');
  });

  test('--print gives the records on stdout, and all else on stderr', async () => {
    const stdin = `op;${SAMPLES.replaceAll(',', ';')}put;D;007;4/3/2021;plasma;Other;4\ndelete;D;8;;;;\n`;
    const ran = await user.run('validate - -d biobank -t sample --date-order dmy --print --json', {
      stdin,
    });
    expect(
      ran.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([
      {
        type: 'sample',
        properties: expect.objectContaining({ barcode: '007', date_created: '2021-03-04' }),
      },
      { op: 'delete', type: 'sample', properties: { individual_reference_id: 'D', barcode: '8' } },
    ]);
    expect(JSON.parse(ran.stderr)).toMatchObject({ valid: true, rows: 2 });
  });

  test('takes a dictionary in any form', async () => {
    write('case.csv', 'submitter_id,projects.code\nC1,P\n');
    write('saved.json', JSON.stringify(compileGenomics().dictionary));
    cpSync('libs/gdc/src/dictionary/genomics', user.path('repo/schemas'), { recursive: true });
    mkdirSync(user.path('native'));
    const properties = { submitter_id: { type: 'string' } };
    write(
      'native/dictionary.json',
      JSON.stringify({ types: { case: { key: ['submitter_id'], properties } } }),
    );
    for (const rest of ['saved.json', 'repo', 'native --ignore-column projects.code'])
      expect(await user.json(`validate case.csv -d ${rest}`)).toMatchObject({ passed: 1 });
    expect(await user.json('validate cohort/visit.csv -d cohort')).toMatchObject({ passed: 46 });
    write('saved.json', '{"dataset": {}, "types": 1}');
    expect((await user.json('validate case.csv -d saved.json', 1)).error.code).toBe(
      'invalid_dictionary',
    );
  });

  test('checks a file set whole, and reports a file that is no table', async () => {
    appendFileSync(user.path('cohort/visit.csv'), '9001,P999,2023-01-01,X\n');
    for (const line of ['validate cohort', 'validate cohort -d cohort'])
      expect((await user.json(line, 1)).report.causes).toMatchObject([{ code: 'orphan' }]);
    write('scan.pdf', '%PDF-1.7\n\0\x01');
    expect(await user.json('validate scan.pdf -d biobank', 1)).toMatchObject({
      report: { errors: 1 },
    });
  });
});

test.each([
  [(text) => text.replace(',date,', ',day,'), /data_dictionary.csv!C3/],
  [(text) => text.replace(',condition,', ',icd9cm:2015,'), /--coding NAME=FILE/],
  [() => '', /data_dictionary.csv was left out. It is empty/],
])('a fault in a file set says where it is, and what to do: %#', async (change, said) => {
  write('cohort/data_dictionary.csv', change(read('cohort/data_dictionary.csv')));
  const { exit, stdout } = await user.run(['validate', 'cohort']);
  expect([exit, stdout]).toEqual([1, expect.stringMatching(said)]);
});

test('every missing coding is named at once', async () => {
  const fields = Array.from({ length: 40 }, (_, at) => `visit,f${at},string,,absent${at}\n`);
  const header = 'entity,name,type,primary_key_type,coding_name\nvisit,visit_id,integer,global,\n';
  write('data_dictionary.csv', header + fields.join(''));
  const { exit, stdout } = await user.run('validate data_dictionary.csv');
  expect([exit, stdout.match(/absent\d+/g)?.length]).toEqual([1, 40]);
});

test('infer writes a draft that validates, and overwrites only when forced', async () => {
  const before = read('cohort/data_dictionary.csv');
  expect((await user.run('dataset infer cohort')).exit).toBe(2);
  expect(read('cohort/data_dictionary.csv')).toBe(before);
  const { stdout } = await user.run('dataset infer cohort --force');
  expect(stdout).toMatch(/participant \(main entity\)[^]*global key[^]*accession validate cohort/);
  expect(read('cohort/data_dictionary.csv')).not.toBe(before);
  expect(await user.json('validate cohort')).toMatchObject({ valid: true });
});

describe('files', () => {
  test('a folder always gives the same zip, of its tables only', async () => {
    write('cohort/consent.pdf', '%PDF-1.7\n\0');
    write('cohort/.env', 'a,b\n1,2\n');
    write('cohort/cafe\u0301.csv', 'a,b\n1,2\n');
    const zipped = async () => {
      const { size, open } = await folderZip(session(), user.path('cohort'), {});
      const bytes = await buffer(open() as any);
      expect(bytes).toHaveLength(size);
      return bytes;
    };
    const first = await zipped();
    utimesSync(user.path('cohort/visit.csv'), 1, 1);
    expect(first.equals(await zipped())).toBe(true);
    expect(first.toString('latin1')).not.toMatch(/%PDF|\.env/);
    expect(
      (await openSheets(bufferSource('a.zip', first), {}, DEFAULT_READ_LIMITS)).sheets,
    ).toHaveLength(8);
  });

  test('a file that changes is not sent', async () => {
    const payloads = [
      await filePayload(user.path('cohort/visit.csv')),
      await folderZip(session(), user.path('cohort'), {}),
    ];
    appendFileSync(user.path('cohort/visit.csv'), 'more');
    for (const { open } of payloads) await expect(buffer(open() as any)).rejects.toThrow(/changed/);
  });

  test('a write that fails leaves the old file, and no other', async () => {
    const [own, names, before] = [session(), readdirSync(user.folder), read('samples.csv')];
    const broken = async function* () {
      yield 'half';
      throw new Error('cut');
    };
    await expect((await targetAt(own, 'samples.csv')).write(broken())).rejects.toThrow('cut');
    own.scratch.remove();
    expect([readdirSync(user.folder), read('samples.csv')]).toEqual([names, before]);
  });
});
