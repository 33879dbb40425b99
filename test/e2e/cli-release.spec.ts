import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { biospecimenXml, clinicalXml } from '../support/bcr-xml.js';
import { CliUser } from '../support/cli.js';
import { unique } from '../support/client.js';
import { hasThePublicToItself } from '../support/public-turn.js';

const admin = JSON.parse(process.env[`TEST_ADMIN_${globalThis.wayToRun}`]!);
const MIB = 2 ** 20;

let user: CliUser;
let project: string;
const write = (name, content) => writeFileSync(user.path(name), content);
const read = (name) => readFileSync(user.path(name));

beforeEach(async () => {
  cpSync('examples/sequencing', (user = new CliUser()).folder, { recursive: true });
  write('admin.json', JSON.stringify(admin));
  user.env.ACCESSION_CREDENTIALS = 'admin.json';
  project = `${unique('T')}-SEQ`;
  await user.json(`project create ${project} -d genomics`);
});
afterEach(async () => {
  write('admin.json', JSON.stringify(admin));
  await user.json(`project suspend ${project}`);
  user.remove();
});

describe('in public', () => {
  hasThePublicToItself();

  test('the example goes from records to a release, which a stranger downloads', async () => {
    await user.json(`submit records -p ${project} --commit`);
    const good = read('reads/tumor_R2.fastq');
    write('reads/tumor_R2.fastq', good.toString().replace('I', 'J'));
    write('reads/notes.txt', '');
    expect((await user.json(`upload reads -p ${project}`, 1)).counts).toMatchObject({
      validated: 3,
      mismatch: 1,
      unregistered: 1,
    });
    expect(await user.run(`check -p ${project}`)).toMatchObject({
      exit: 1,
      stdout: expect.stringContaining('DEMO-TUMOR-R2'),
    });

    write('reads/tumor_R2.fastq', good);
    const { counts, files } = await user.json(`upload reads -p ${project}`);
    expect(counts).toMatchObject({ validated: 1, skipped: 3 });
    expect(await user.json(`check -p ${project}`)).toMatchObject({ errors: 0, warnings: 0 });
    expect((await user.run(`pairs -p ${project}`)).stdout).toMatch(/TUMOR-DNA +DEMO-NORMAL-DNA/);
    for (const step of ['review', 'submit']) await user.json(`project ${step} ${project}`);
    expect((await user.json(`project release ${project}`, 3)).error.message).toMatch(
      /--releasable/,
    );
    await user.json(`project set ${project} --releasable`);
    const declined = await user.run(`project release ${project}`, { stdin: 'n\n', isTTY: true });
    expect(declined).toMatchObject({ exit: 2, stderr: expect.stringContaining('Nothing was') });

    const stranger = new CliUser();
    const fetching = `download ${files[0].id} --url ${admin.url}`;
    try {
      expect((await stranger.json(fetching, 3)).counts.not_found).toBe(1);
      await user.json(`project release ${project} --name first`);
      expect((await user.json(`project releases ${project}`)).items).toMatchObject([
        { name: 'first' },
      ]);
      const all = `download -p ${project} --url ${admin.url}`;
      expect((await stranger.json(all)).counts.downloaded).toBe(4);
      const name = files[0].file_name;
      expect(readFileSync(stranger.path(name))).toEqual(read(`reads/${name}`));
    } finally {
      stranger.remove();
    }
  });
});

test('an upload and a download that are cut off go on from where they were', async () => {
  const bytes = randomBytes(6 * MIB);
  write('reads/tumor_R1.fastq', bytes);
  const [, row] = (await user.run('checksums reads/tumor_R1.fastq')).stdout.split('\n');
  const table = 'records/submitted_unaligned_reads.tsv';
  write(
    table,
    read(table)
      .toString()
      .replace(/tumor_R1.fastq\t\d+\t\w+/, row!),
  );
  await user.json(`submit records -p ${project} --commit`);

  let isFaulty = true;
  const seen: string[] = [];
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url = '' } = incoming;
    if (isFaulty && url.includes('partNumber=2')) return void outgoing.destroy();
    seen.push(...(/partNumber=\d/.exec(url) ?? []), ...(headers.range ? [headers.range] : []));
    const onward = request(admin.url + url, { method, headers }, (reply) => {
      outgoing.writeHead(reply.statusCode!, reply.headers);
      if (!isFaulty || !url.startsWith('/data/')) return void reply.pipe(outgoing);
      reply.destroy();
      outgoing.write(bytes.subarray(0, 1000), () => outgoing.socket!.end());
    });
    incoming.pipe(onward);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  write(
    'admin.json',
    JSON.stringify({ ...admin, url: `http://127.0.0.1:${(proxy.address() as any).port}` }),
  );
  const twice = async (line, between = () => {}) => {
    isFaulty = true;
    await user.json(`${line} --retry-for 0`, 4);
    between();
    isFaulty = false;
    return (await user.json(line)).files[0];
  };
  try {
    const sent = await twice(`upload reads/tumor_R1.fastq -p ${project} --part-size 5`);
    expect(sent).toMatchObject({ result: 'validated', resumed: 5 * MIB });
    const fetching = `download -p ${project} -o out`;
    const fetched = await twice(fetching, () =>
      expect(readdirSync(user.path('out'))).toEqual([expect.stringMatching(/\.partial$/)]),
    );
    expect(fetched).toMatchObject({ result: 'downloaded', resumed: 1000 });
    expect(seen).toEqual(['partNumber=1', 'partNumber=2', 'bytes=1000-']);
    expect(read('out/tumor_R1.fastq').equals(bytes)).toBe(true);

    expect((await user.json(fetching)).counts.skipped).toBe(1);
    write('out/tumor_R1.fastq', 'mine');
    await user.json(fetching, 2);
    expect(read('out/tumor_R1.fastq').toString()).toBe('mine');
    await user.json(`${fetching} --force`);
    expect(readdirSync(user.path('out'))).toEqual(['tumor_R1.fastq']);
  } finally {
    proxy.close().closeAllConnections();
  }
});

test('a capture kit is registered, and a fault in its BED is placed', async () => {
  const line = `kit register kit.bed --name ${project} --genome-build hg38`;
  write('kit.bed', 'chr1\t10\t20\nchr1\t9\t5\n');
  expect(await user.run(line)).toMatchObject({ exit: 1, stderr: expect.stringMatching(/line 2/i) });
  write('kit.bed', 'chr1\t10\t20\n');
  await user.json(line);
  expect((await user.run('kit list')).stdout).toMatch(RegExp(`${project} +GRCh38 +1 +10`));
});

test('a folder of BCR XML is tried, and then committed with the cases first', async () => {
  mkdirSync(user.path('xml'));
  write('xml/a.xml', clinicalXml('DEMO-00-0001'));
  write('xml/b.xml', biospecimenXml('DEMO-00-0001'));
  const tried = await user.run(`submit xml -p ${project}`);
  expect(tried).toMatchObject({
    exit: 1,
    stdout: expect.stringMatching(/^b.xml: \d+ records valid/),
  });
  expect((await user.json(/accession (submit .*)/.exec(tried.stdout)![1]!)).files).toMatchObject([
    { kind: 'biospecimen', success: true },
    { kind: 'clinical', success: true },
  ]);
});
