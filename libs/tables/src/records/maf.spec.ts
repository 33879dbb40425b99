import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { dictionaryHash, hasMutations, withMutations } from '#dictionary';
import { compileGenomics } from '#gdc';
import { KRAS, KRAS_ID, maf } from '../../../../test/support/maf.js';
import '../../../../test/support/seed.js';
import { bufferSource, checkFile, openSheets } from '../index.js';

const stored = compileGenomics().dictionary;
const dictionary = withMutations(stored);

async function read(file, options = {}) {
  const opened = await openSheets(
    bufferSource('a.maf', Buffer.from(file)),
    {},
    DEFAULT_READ_LIMITS,
  );
  const [records, findings]: any[][] = [[], []];
  const setup = { namedRules: {}, options: [] };
  for await (const batch of checkFile(opened, dictionary, options, setup).batches()) {
    records.push(...batch.records.map(({ properties }) => properties));
    findings.push(...batch.findings);
  }
  return { records, findings };
}

const OLD = {
  Hugo_Symbol: 'FLT3',
  NCBI_Build: '37',
  Chromosome: '23',
  Start_Position: '100',
  End_position: '100',
  Variant_Classification: 'Nonsense_Mutation',
  Reference_Allele: 'A',
  Tumor_Seq_Allele1: 'A',
  Tumor_Seq_Allele2: 'G',
  Tumor_Sample_Barcode: 'S1',
  Protein_Change: 'p.R5*',
};

test('the type is added beside what is stored, where there are cases and its names are free', () => {
  const before = dictionaryHash(stored);
  expect(hasMutations(withMutations(stored))).toBe(true);
  expect(dictionaryHash(stored)).toBe(before);
  const { case: parent, sample, ...others } = stored.types;
  const child = { ...sample, links: { cases: { ...sample.links.cases, backref: 'mutations' } } };
  const counting = { ...parent, properties: { mutations: { type: 'integer' } } };
  for (const types of [
    others,
    { case: parent, mutation: sample },
    { case: parent, child },
    { case: counting },
  ]) {
    const taken: any = { ...stored, types };
    expect(withMutations(taken)).toBe(taken);
    expect(hasMutations(taken)).toBe(false);
  }
});

test('a current MAF is read past any comments, and its other columns are left out', async () => {
  const others = Object.fromEntries(Array.from({ length: 110 }, (_, n) => [`extra_${n}`, 'x,y']));
  const comments = '## INFO=<ID=A,Description="a, b">\n'.repeat(300);
  const { records, findings } = await read(gzipSync(maf([{}], { ...KRAS, ...others }, comments)));
  expect(findings).toEqual([]);
  expect(records).toMatchObject([
    {
      submitter_id: `${KRAS.Tumor_Sample_Barcode}:${KRAS_ID}`,
      ssm_id: KRAS_ID,
      genomic_dna_change: 'chr12:g.25245350C>T',
      gene_id: 'ENSG00000133703',
      consequence_type: 'missense_variant',
      aa_change: 'G12D',
      is_canonical: true,
      sift_impact: 'deleterious',
      cosmic_id: ['COSM1135366', 'COSM521'],
      callers: ['muse', 'mutect2'],
      t_depth: 80,
    },
  ]);
});

test.each([
  ['A', 'A', 'G', '100', 'Single base substitution', '100A>G'],
  ['A', 'G', 'A', '', 'Single base substitution', '100A>G'],
  ['AC', 'AC', '-', '101', 'Small deletion', '100delAC'],
  ['-', '-', 'tt', '', 'Small insertion', '100_101insTT'],
  ['AC', 'AC', 'GT', '101', 'Di-nucleotide polymorphism', '100_101delinsGT'],
  ['ACGT', '', 'TGCA', '', 'Oligo-nucleotide polymorphism', '100_103delinsTGCA'],
  ['ACG', 'ACG', 'T', '102', 'Small deletion', '100_102delinsT'],
])('an older MAF with %s to %s/%s', async (reference, first, second, end, subtype, change) => {
  const alleles = {
    Reference_Allele: reference,
    Tumor_Seq_Allele1: first,
    Tumor_Seq_Allele2: second,
  };
  const { records, findings } = await read(maf([{ ...alleles, End_position: end }], OLD, ''));
  expect(findings).toEqual([]);
  expect(records[0]).toMatchObject({
    ncbi_build: 'GRCh37',
    mutation_subtype: subtype,
    genomic_dna_change: `chrX:g.${change}`,
    consequence_type: 'stop_gained',
    aa_change: 'R5*',
  });
});

test("findings name the MAF's own cells", async () => {
  const { findings } = await read(
    maf([
      {},
      { Start_Position: '12x' },
      { End_Position: '5' },
      { Allele: '', Tumor_Seq_Allele2: '<DEL>' },
      { Allele: 'C', Tumor_Seq_Allele2: 'C' },
      { Tumor_Sample_Barcode: '' },
      { t_depth: '-1', Tumor_Sample_Barcode: 'S2' },
      {},
    ]),
  );
  expect(findings.map(({ row, column, heading, code }) => [row, column, heading, code])).toEqual([
    [4, 6, 'Start_Position', 'invalid_type'],
    [5, 7, 'End_Position', 'out_of_range'],
    [6, 12, 'Tumor_Seq_Allele2', 'invalid_allele'],
    [7, 19, 'Allele', 'no_variant'],
    [8, 13, 'Tumor_Sample_Barcode', 'required'],
    [9, 17, 't_depth', 'invalid_type'],
    [10, undefined, undefined, 'repeated_variant'],
  ]);
});

test('a MAF is the same after a spreadsheet or a data frame has saved it', async () => {
  const { records } = await read(maf([{}]));
  const respelt = { Chromosome: '12.0', NCBI_Build: '3.8E+01', CANONICAL: 'WAHR', case_id: 'nan' };
  const titled = `Our calls\n${maf([respelt], KRAS, '').replace('t_depth', 'T Depth')}`;
  expect(await read(titled)).toMatchObject({ records, findings: [{ code: 'title_rows' }] });
  const spaced = maf([{ Chromosome: '1.2E+01' }]).replace(/^Hugo.*/m, (line) =>
    line.replaceAll('_', ' '),
  );
  expect(await read(spaced)).toEqual({ records, findings: [] });
});

test.each([
  ...['inf', 'about 12', '１２', '1.5', '0', '#DIV/0!'].map((text) => [
    'Chromosome',
    text,
    'invalid_type',
  ]),
  ['Chromosome', 'n/a', 'required'],
  ['HGVSp_Short', '#NAME?', 'invalid_type'],
])('%s %j is an error', async (heading, text, code) => {
  expect((await read(maf([{ [heading]: text }]))).findings).toMatchObject([{ heading, code }]);
});

test.each(['2-Sep', 'Mar-01', '2021-09-02', '9/2/2021'])('%s is no gene', async (Hugo_Symbol) => {
  const { records, findings } = await read(maf([{ Hugo_Symbol, Chromosome: 'GL000220.1' }]));
  expect(findings).toMatchObject([{ code: 'symbol_is_date', severity: 'warning' }]);
  expect([records[0].symbol, records[0].chromosome]).toEqual([undefined, 'chrGL000220.1']);
});

test('a missing column is reported once, and an option can supply it', async () => {
  const file = maf([{}, { Start_Position: '99' }], OLD).replace('NCBI_Build', 'Genome');
  expect((await read(file)).findings).toMatchObject([
    { code: 'missing_column', row: 2, message: expect.stringContaining('NCBI_Build') },
  ]);
  const { records } = await read(file, {
    column: ['Genome=ncbi_build'],
    value: ['ncbi_build:37=38'],
  });
  expect(records.map(({ ncbi_build }) => ncbi_build)).toEqual(['GRCh38', 'GRCh38']);
});

test('a variant has one id however it is spelt, and no other variant has it', () => {
  const variant = fc.tuple(
    fc.integer({ min: 1, max: 22 }),
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom('-', 'C', 'G', 'AC', 'ACG'),
  );
  const variants = fc.uniqueArray(variant, { minLength: 1, selector: String });
  return fc.assert(
    fc.asyncProperty(variants, fc.constantFrom('hg19', 'GRCh37', 'b37'), async (all, build) => {
      const ids = async (NCBI_Build, prefix, spell) => {
        const rows = all.map(([chromosome, start, allele]) => ({
          NCBI_Build,
          Chromosome: prefix + chromosome,
          Start_Position: start,
          End_position: '',
          Tumor_Seq_Allele2: spell(allele),
        }));
        return (await read(maf(rows, OLD))).records.map(({ ssm_id }) => ssm_id);
      };
      const plain = await ids('37', '', String);
      expect(new Set(plain).size).toBe(all.length);
      expect(await ids(build, 'chr', (text) => text.toLowerCase())).toEqual(plain);
    }),
    { numRuns: 25 },
  );
});

test('whatever a cell holds, its row is a whole mutation or has an error', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ACT-.01e+;(*é '), maxLength: 5 });
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.keys(KRAS)), text, async (heading, cell) => {
      const { records, findings } = await read(maf([{ [heading]: cell }]));
      expect(records).toHaveLength(1);
      if (findings.length === 0) expect(records[0].submitter_id).toContain(records[0].ssm_id);
      else expect(findings).toMatchObject([{ severity: 'error', row: 3 }]);
    }),
    { numRuns: 150 },
  );
});
