import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { encodeManifest } from '../../apps/backup/src/archive/manifest.js';
import { parseCommand } from '../../apps/backup/src/command-line.js';
import { createBackup } from '../../apps/backup/src/create/create-backup.js';
import { restoreBackup } from '../../apps/backup/src/restore/restore-backup.js';
import { startInProcess } from '../support/in-process-site.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { signInAt } from './backup-scenario.js';
import { runApp, scratchFolder, urlSettings, urlsOf } from './backup-support.js';

const scratch = scratchFolder();
const target = join(scratch, 'backups');
const elsewhere = { ACCESSION_DATA_DIR: join(scratch, 'elsewhere') };
let site, here, bank, good;
beforeAll(async () => {
  site = await startInProcess();
  here = { ACCESSION_DATA_DIR: site.folder.root };
  bank = await Tenant.create(site.admin);
  await bank.load(submit(sample('committed')));
  await bank.stage(submit(sample('open')));
  await createBackup(target, undefined, here);
  good = join(target, readdirSync(target)[0]);
});
afterAll(async () => {
  await site.stop();
  rmSync(scratch, { recursive: true });
});

const LEDGER_PART = 'staging/record_versions.000000.gz';
const edit = (file, change) => (folder) =>
  writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'latin1')), 'latin1');
const withUnknownMigration = (text) => {
  const { contents } = JSON.parse(text);
  contents.databases.staging.migrations.push('FromTheFuture1900000000000');
  return encodeManifest(contents);
};

test.each([
  [
    'a changed part',
    edit(LEDGER_PART, (text) => `${text.slice(0, 30)}??${text.slice(32)}`),
    /record_versions.000000.gz does not match its checksum/,
  ],
  [
    'a truncated part',
    (folder) => truncateSync(join(folder, LEDGER_PART), 20),
    /does not match its checksum/,
  ],
  [
    'a missing object',
    (folder) => rmSync(join(folder, 'objects'), { recursive: true }),
    /objects\/submissions.* is missing/,
  ],
  ['no manifest', (folder) => rmSync(join(folder, 'manifest.json')), /no complete backup/],
  [
    'a truncated manifest',
    edit('manifest.json', (text) => text.slice(0, 200)),
    /manifest.json is damaged/,
  ],
  [
    'a changed manifest',
    edit('manifest.json', (text) => text.replace('"last_value": "', '$&9')),
    /manifest.json is damaged/,
  ],
  [
    'a newer format',
    edit('manifest.json', (text) => text.replace('"format": 1', '"format": 2')),
    /format 2, from a newer release/,
  ],
  [
    'a newer migration',
    edit('manifest.json', withUnknownMigration),
    /newer release.*FromTheFuture/,
  ],
])('a backup with %s is refused before the site is touched', async (name, damage, message) => {
  const copy = join(scratch, name);
  cpSync(good, copy, { recursive: true });
  damage(copy);
  await expect(restoreBackup(copy, true, elsewhere)).rejects.toThrow(message);
  expect(existsSync(elsewhere.ACCESSION_DATA_DIR)).toBe(false);
});

test('a running site is not restored into', async () => {
  await expect(restoreBackup(good, true, here)).rejects.toThrow(/already running/);
  expect(await bank.barcodes()).toEqual(['committed']);
});

test('settings that name no whole site are refused, and leave no backup', async () => {
  const urls = urlsOf(site);
  const create = (changes) =>
    createBackup(join(scratch, 'none'), undefined, {
      ...urlSettings({ ...urls, ...changes }),
      ACCESSION_OBJECTS_DIR: site.folder.pathOf('objects'),
    });
  await expect(create({ search: '' })).rejects.toThrow(/Set ACCESSION_SEARCH_DATABASE_URL too/);
  await expect(create({ search: urls.auth })).rejects.toThrow(/given for search does not hold/);
  await expect(create({ intake: urls.intake.replace('@', 'x@') })).rejects.toThrow(
    /Opening the intake database failed.*password/,
  );
  await expect(createBackup(target, undefined, elsewhere)).rejects.toThrow(
    /no site in .*elsewhere/,
  );
  await expect(createBackup('ftp://place', undefined, here)).rejects.toThrow(
    /neither a folder nor/,
  );
  await expect(createBackup(join(good, 'manifest.json'), 1, here)).rejects.toThrow(
    /Writing .*manifest.json.* failed/,
  );
  expect(existsSync(join(scratch, 'none'))).toBe(false);
});

test.each([
  ['', /must be create or restore/],
  ['create', /takes one folder/],
  ['restore a b', /takes one folder/],
  ['create a --keep=0', /whole number from 1/],
  ['create a --replace', /goes with restore/],
  ['restore a --keep=1', /goes with create/],
  ['restore a --without-files', /goes with create/],
  ['create a --force', /Unknown option '--force'/],
])('the command line "%s" is refused', (line, message) => {
  expect(() => parseCommand(line.split(' '))).toThrow(message);
});

test('a refusal is printed without a stack, and fails the command', async () => {
  expect(await runApp('backup', ['restore', join(scratch, 'nothing')], elsewhere)).toEqual({
    code: 1,
    output: `There is no complete backup in ${join(scratch, 'nothing')}.\n`,
  });
});

test('--keep counts complete backups, and removes nothing else but failed ones', async () => {
  const shelf = join(scratch, 'shelf');
  const [oldest, older, failed, inProgress] = ['2001', '2002', '2003', '2999'].map(
    (year) => `accession-${year}0101T000000.000Z`,
  );
  for (const name of [oldest, older]) cpSync(good, join(shelf, name), { recursive: true });
  for (const name of [failed, inProgress, 'notes']) mkdirSync(join(shelf, name));

  const [latest] = /accession-\d+T\S+/.exec(await createBackup(shelf, 2, here))!;
  expect(readdirSync(shelf).sort()).toEqual([older, latest, inProgress, 'notes']);
});

describe('a restore that fails midway', () => {
  let settings;
  const obstacle = () => join(settings.ACCESSION_DATA_DIR, 'objects');
  const failToRestore = async (replace) => {
    rmSync(obstacle(), { recursive: true, force: true });
    writeFileSync(obstacle(), '');
    await expect(restoreBackup(target, replace, settings)).rejects.toThrow(
      /Filling the object store failed/,
    );
    rmSync(obstacle());
  };
  const withSite = async (use) => {
    const restored = await launch('embedded', settings);
    await signInAt(restored.admin.url, bank).then(use).finally(restored.stop);
  };
  beforeAll(async () => (settings = await isolatedSettings()));
  afterAll(() => removeData(settings));

  test('leaves no empty site to start on, and can be repeated', async () => {
    await failToRestore(false);
    await expect(launch('embedded', settings)).rejects.toThrow(
      /restore of this site did not finish/,
    );
    await restoreBackup(target, false, settings);
    await withSite(async (bank) =>
      expect(await bank.commit()).toMatchObject({ number: 2, created: 1 }),
    );
  });

  test('leaves the data that it was to replace, as does one without --replace', async () => {
    await expect(restoreBackup(target, false, settings)).rejects.toThrow(/Add --replace/);
    await failToRestore(true);
    expect(await createBackup(join(scratch, 'stopped'), 1, settings)).toMatch(/^Backed up/);
    await withSite(async (bank) => expect(await bank.barcodes()).toEqual(['committed', 'open']));
  });
});
