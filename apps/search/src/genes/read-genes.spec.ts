import fc from 'fast-check';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { bufferSource, openSheets } from '#tables';
import '../../../../test/support/seed.js';
import { readGenes } from './read-genes.js';

async function read(text, maxBytes = 1e6) {
  const { sheets } = await openSheets(bufferSource('', Buffer.from(text)), {}, DEFAULT_READ_LIMITS);
  return readGenes(sheets, maxBytes);
}

test("BioMart's headings are known, and others are named as ignored", async () => {
  const { rows, ignoredColumns } = await read(
    'Gene stable ID,Gene name,Chromosome/scaffold name,Gene start (bp),Strand,synonyms,GC\n' +
      'ENSG00000133703.14,KRAS,chr12,25205246,-,"KRAS2, K-RAS",37\n',
  );
  expect(rows[0].filter((cell) => cell !== null)).toEqual([
    'ENSG00000133703',
    'KRAS',
    '12',
    25205246,
    -1,
    ['KRAS2', 'K-RAS'],
  ]);
  expect(ignoredColumns).toEqual(['GC']);
});

test('rows with no id or no symbol are counted and left out', async () => {
  const { rows, warnings } = await read('symbol,ensembl_gene_id\nA,G1\nB,\n,G3\n');
  expect([rows.length, warnings]).toEqual([1, [expect.stringContaining('2, from row 3')]]);
});

test('every fault is located', async () => {
  const text = 'gene_id,symbol,start,end,strand\nG1,A,5,4,+\nG1,,x,9,up\nG2,B,1,2,1,more\n';
  const { faults } = await read(text).catch((error) => error);
  expect(faults.map(({ at }) => at.replace(', column ', ''))).toEqual(
    ['2D', '3C', '3E', '3A', '4F'].map((cell) => `row ${cell}`),
  );
});

test('a table is the same after a spreadsheet or a data frame has saved it', async () => {
  const header = 'gene_id,symbol,chromosome,start,strand,is_cancer_gene_census,name\n';
  expect(await read(`${header}${header}G1,SEPT2,1.2E+01,500.0,−1.0,WAHR,NULL\n`)).toEqual(
    await read(`${header}G1,SEPT2,12,500,-,true,\n`),
  );
});

test.each([
  ['gene_id,symbol\nG1,2-Sep\n', 1e6, 'invalid_gene_table'],
  ['gene_id,symbol\nG1,#N/A\n', 1e6, 'invalid_gene_table'],
  ['gene_id,symbol,chromosome\nG1,A,１２\n', 1e6, 'invalid_gene_table'],
  ['id,name\n1,A\n', 1e6, 'missing_header'],
  ['gene_id,symbol\n', 1e6, 'invalid_gene_table'],
  ['gene_id,symbol\nG1,A\n', 100, 'body_too_large'],
])('%j is refused', (text, maxBytes, code) =>
  expect(read(text, maxBytes)).rejects.toMatchObject({ code }),
);

test('text and JSON Lines give the same genes', () => {
  const word = fc.stringMatching(/^G[A-Z0-9-]{1,8}$/);
  const gene = fc.record({
    gene_id: word,
    symbol: word,
    gene_start: fc.integer({ min: 1 }),
    synonyms: fc.array(word, { maxLength: 3 }),
    is_cancer_gene_census: fc.boolean(),
  });
  const genes = fc.uniqueArray(gene, { minLength: 1, selector: ({ gene_id }) => gene_id });
  return fc.assert(
    fc.asyncProperty(genes, async (all) => {
      const lines = [Object.keys(all[0]), ...all.map(Object.values)].map((row) => row.join('\t'));
      const { rows } = await read(lines.join('\n'));
      expect(rows.map(([id]) => id)).toEqual(all.map(({ gene_id }) => gene_id));
      expect((await read(all.map((each) => JSON.stringify(each)).join('\n'))).rows).toEqual(rows);
    }),
    { numRuns: 30 },
  );
});
