import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { CliUser } from '../../../../test/support/cli.js';
import { dateWithin } from './stray-dates.js';

let user: CliUser;
const write = (name, ...lines) => writeFileSync(user.path(name), `${lines.join('\n')}\n`);
const linesOf = (text) => text.trimEnd().split('\r\n');
const read = (name) => linesOf(readFileSync(user.path(name), 'utf8'));

async function obfuscated(flags, ...lines) {
  write('in.csv', ...lines);
  return user.run(`obfuscate in.csv ${flags}`.trim());
}

beforeEach(() => (user = new CliUser()));
afterEach(() => user.remove());

const HEADER = 'case_id,Date of Birth,Date of Initial Diagnosis,DOD';

test("the dates of the GDC's examples become capped days, and the caps are named", async () => {
  const { exit, stdout, stderr } = await obfuscated(
    '',
    HEADER,
    'A,01-01-1900,01-01-1988,01-01-2001',
    'B,01-01-1900,01-01-1998,01-01-2001',
    'C,1960-02-29,2010-03-01,NA',
  );
  expect([exit, ...linesOf(stdout)]).toEqual([
    0,
    'case_id,days_to_birth,days_to_death',
    'A,-32141,731',
    'B,-32872,0',
    'C,-18263,',
  ]);
  expect(stderr).toContain('Capped 3 values at 90 years, in 2 of 3 cases.');
  expect(stderr).toContain('A: days_to_death 4749 became 731 (in.csv, row 2, column D (DOD))');
});

test("a case's tables are capped together, and come out fit for the dictionary", async () => {
  write(
    'demographic.csv',
    'submitter_id,cases.submitter_id,gender,birth_date,year_of_birth,year_of_death',
    'A-demo,A,female,1920-01-01,1920,2015',
  );
  write(
    'diagnosis.csv',
    'submitter_id,cases.submitter_id,primary_diagnosis,diagnosis_date,year_of_diagnosis',
    'A-2,A,Melanoma,2012-01-01,2012',
    'A-1,A,Adenoma,2009-01-01,2009',
  );
  const book = new ExcelJS.Workbook();
  book.addWorksheet('treatment').addRows([
    ['submitter_id', 'diagnoses.submitter_id', 'Treatment start date', 'TreatmentEndDate'],
    ['A-t', 'A-1', new Date('2008-12-30'), new Date('2011-01-01T15:30Z')],
  ]);
  await book.xlsx.writeFile(user.path('care.xlsx'));

  await user.json('obfuscate demographic.csv diagnosis.csv care.xlsx -o ready');
  expect(read('ready/demographic.csv')[1]).toBe('A-demo,A,female,-32508,,');
  expect(read('ready/diagnosis.csv')).toEqual([
    'submitter_id,cases.submitter_id,primary_diagnosis,age_at_diagnosis,year_of_diagnosis',
    'A-2,A,Melanoma,32872,',
    'A-1,A,Adenoma,32508,2009',
  ]);
  expect(read('ready/treatment.tsv')[1]).toBe('A-t\tA-1\t-2\t364');
  expect((await user.run('validate ready --dictionary genomics')).exit).toBe(0);
});

test('an age in years caps the days where there is no date of birth', async () => {
  const table = ['case_id,Age at dx,dx_date,DOD', 'A,88,1988-01-01,2001-01-01'];
  expect(linesOf((await obfuscated('', ...table)).stdout)[1]).toBe('A,88,730');
});

test('flags name the columns, and a column settles its own order of day and month', async () => {
  const { stdout, stderr } = await obfuscated(
    '--case MRN --index Enrolled --date Seen=days_to_follow_up --ignore-column Name --keep Lot',
    'MRN,Name,Enrolled,Seen,Lot,Age',
    '007,X,2020-01-01,03/02/2020,2019-05-05,97',
    '007,X,,25/02/2020,,>89',
  );
  expect(linesOf(stdout)).toEqual([
    'MRN,days_to_enrolled,days_to_follow_up,Lot,Age',
    '007,0,33,2019-05-05,90',
    '007,,55,,>89',
  ]);
  expect(stderr).toMatch(/read day first[^]*"2019-05-05" looks like a calendar date/);
});

test.each([
  ['A,03/04/1950,2000-01-01,', /row 2, column B.*1950-04-03 or 1950-03-04.*--date-order/],
  ['A,25/04/50,2000-01-01,', /row 2, column B.*two digits/],
  ['A,1950-01-01,2001-02-29,', /row 2, column C.*calendar does not have/],
  ['A,1950-00-00,2000-01-01,', /column B.*no whole date/],
  ['A,1950-01-01,36526,', /column C.*is a number/],
  ['A,1950-01-01,2000-01-01,9999-12-31', /column D.*future.*--missing/],
  ['A,1950-01-01,,2000-01-01', /"A" has no date to count/],
  ['A,2001-01-01,2000-01-01,', /column C.*before the birth/],
  ['A,1950-01-01,2000-01-01,\nA,1950-01-02,,', /row 3, column B.*1950-01-01 in in.csv, row 2/],
  [',1950-01-01,2000-01-01,', /row 2, column A.*names no case/],
  ['A,1950-01-01,2000-01-01,,1999-01-01', /column E.*no heading/],
  ['A seen 4 May 2020,1950-01-01,2000-01-01,', /column A.*"4 May 2020" looks like/],
  ['S_20200504,1950-01-01,2000-01-01,', /column A.*"20200504" looks like/],
])('%j is refused, and nothing is written', async (row, message) => {
  const { exit, stderr } = await obfuscated('-o out.csv', HEADER, row);
  expect([exit, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(readdirSync(user.folder)).toEqual(['in.csv']);
});

test.each([
  ['', 'case_id,dob\nA,1950-01-01', /date of diagnosis/],
  ['', 'mrn,dx_date\nA,1950-01-01', /--case/],
  ['', 'case_id,age_at_diagnosis\nA,95', /look like years/],
  ['', 'case_id,age\nA,95 years', /cannot be capped/],
  ['', 'case_id,days_to_death\nA,2001-01-01', /use --date/],
  ['', 'case_id,dx_date,dob,birth date\nA,,,', /as "dob" does/],
  ['--date Sen', 'case_id,Seen\nA,', /Did you mean "?Seen/],
])('"%s" on %j is refused', async (flags, table, message) => {
  expect(await obfuscated(flags, table)).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('an input is never replaced, and an earlier output only by force', async () => {
  mkdirSync(user.path('raw'));
  write('raw/in.csv', HEADER, 'A,1950-01-01,2000-01-01,');
  symlinkSync('raw/in.csv', user.path('link.csv'));
  for (const line of ['raw/in.csv -o link.csv', 'raw/in.csv -o raw', 'raw -o raw/in.csv'])
    expect((await user.run(`obfuscate ${line} --force`)).stderr).toContain('being read');
  expect(read('raw/in.csv')[0]).toContain('1950-01-01');

  const exits: number[] = [];
  for (const flag of ['', '', ' --force'])
    exits.push((await user.run(`obfuscate raw -o out.tsv${flag}`)).exit);
  expect(exits).toEqual([0, 2, 0]);
});

test('a date is found in any text, in any usual spelling', () => {
  const dates = fc.date({ min: new Date('1900'), max: new Date('2030'), noInvalidDate: true });
  const styles = ['en-US', 'en-GB', 'de', 'fr', 'ja'].flatMap((locale) =>
    (['short', 'medium', 'long'] as const).map(
      (dateStyle) => new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' }),
    ),
  );
  const words = fc.constantFrom('', 'seen ', '(', 'cycle 2, ');
  fc.assert(
    fc.property(dates, fc.constantFrom(...styles), words, (date, style, before) => {
      expect(dateWithin(`${before}${style.format(date)}.`)).toBeDefined();
    }),
    { numRuns: 500 },
  );
});

test.each(['TCGA-02-0001-01A', '8500/3', 'C50.9', '120/80', '1.2.10', 'Stage 2 of 12', '2019'])(
  '%s is no date',
  (text) => expect(dateWithin(text)).toBeUndefined(),
);
