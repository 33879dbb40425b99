import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { bamContent, bgzf } from '../../../../test/support/bam.js';
import { compileGenomics } from '../dictionary/genomics.js';
import { pairCase } from '../pairing/index.js';
import { READINESS_CHECKS, checkBedFile, readBamHeader } from './index.js';

const { dictionary } = compileGenomics();

const record = (type, id, properties = {}, parents = {}) => ({
  id,
  type,
  properties: {
    submitter_id: id,
    ...properties,
    ...Object.fromEntries(Object.entries(parents).map(([link, id]) => [link, [{ id }]])),
  },
});

describe('checks', () => {
  const messages = (code, subject, within = dictionary) =>
    READINESS_CHECKS.find((check) => check.code === code)!
      .find({ below: [], ...subject }, { dictionary: within, kits: new Set(['Exome v2']) })
      .map(({ message }) => message);

  test('none applies to a dictionary that lacks its types', () => {
    const empty = { ...dictionary, types: {} };
    expect(READINESS_CHECKS.flatMap((check) => check.types(empty))).toEqual([]);
    expect(READINESS_CHECKS.filter((check) => check.types(dictionary).length === 0)).toEqual([]);
  });

  test.each([
    ['MISSING_AGE', 'diagnosis', { age_at_diagnosis: 0 }, 0],
    ['MISSING_AGE', 'diagnosis', { age_at_diagnosis: null }, 1],
    ['MISSING_AGE', 'demographic', { days_to_birth: -9000 }, 0],
    ['MISSING_AGE', 'demographic', { year_of_birth: 1950 }, 1],
    ['MISSING_SEX', 'demographic', { sex_at_birth: 'male' }, 0],
    ['MISSING_SEX', 'demographic', { sex: 'male' }, 0],
    ['MISSING_SEX', 'demographic', { gender: 'unknown' }, 0],
    ['CLINICAL_VALUE_UNKNOWN', 'demographic', { gender: 'unknown' }, 1],
    ['CLINICAL_VALUE_UNKNOWN', 'demographic', { gender: 'unknown', sex_at_birth: 'male' }, 0],
    ['MISSING_DIAGNOSIS', 'diagnosis', { primary_diagnosis: ' ' }, 1],
  ])('%s with %s %j', (code, type, properties, count) => {
    const subject = { ...record('case', 'C'), below: [record(type, 'R', properties)] };
    expect(messages(code, subject)).toHaveLength(count);
  });

  test.each([
    [true, [], []],
    [true, ['R1', 'R2'], []],
    [true, ['R1', 'R2', 'R3'], []],
    [true, ['R1'], ['PE_FASTQ_FILE_COUNT']],
    [true, ['R2', 'R2'], ['PE_FASTQ_FILE_COUNT']],
    [true, ['R1', 'R2', 'R1'], ['PE_FASTQ_FILE_COUNT']],
    [true, ['R1', 'Not Applicable'], ['NO_READ_PAIR_NUMBER']],
    [false, ['Not Applicable'], []],
    [false, ['R1', 'R2'], ['SE_FASTQ_FILE_COUNT']],
    [null, ['R1', 'R1'], []],
  ])('FASTQ files with is_paired_end %s and %j', (is_paired_end, numbers, expected) => {
    const below = numbers.map((read_pair_number, index) =>
      record('submitted_unaligned_reads', `F${index}`, { data_format: 'FASTQ', read_pair_number }),
    );
    const subject = { ...record('read_group', 'G', { is_paired_end }), below };
    const codes = ['PE_FASTQ_FILE_COUNT', 'SE_FASTQ_FILE_COUNT', 'NO_READ_PAIR_NUMBER'];
    expect(codes.filter((code) => messages(code, subject).length > 0)).toEqual(expected);
  });

  test('a kit is known if it is registered or listed, also beside a closed list', () => {
    const closed = structuredClone(dictionary);
    closed.types.read_group!.properties.target_capture_kit!.values = ['Listed', 'Unknown'];
    const faults = (properties, below: any[] = []) =>
      messages(
        'CAPTURE_KIT_INADEQUATE',
        { ...record('read_group', 'G', { library_strategy: 'WXS', ...properties }), below },
        closed,
      ).join();
    expect(faults({ target_capture_kit: 'Listed' })).toBe('');
    expect(faults({ target_capture_kit: 'Unknown' })).toMatch(/target_capture_kit_name/);
    expect(faults({ target_capture_kit: 'Unknown', target_capture_kit_name: 'Exome v2' })).toBe('');
    expect(faults({ target_capture_kit: 'exome v2' })).toMatch(/Did you mean "Exome v2"/);
    expect(faults({ library_strategy: 'WGS' })).toBe('');
    const file = record('submitted_aligned_reads', 'F', {
      experimental_strategy: 'Targeted Sequencing',
    });
    expect(faults({ library_strategy: 'Other' }, [file])).toMatch(/names no/);
  });

  test('messages say what is wrong', () => {
    const file = record('slide_image', 'a b\u00a0c', { md5sum: 'ab', file_size: 2 });
    expect(messages('INVALID_CHARACTER', file)).toEqual(['Its submitter_id holds " ", U+00A0.']);
    expect(messages('FILE_NOT_VALIDATED', { ...file, bytes: { md5: 'ab', size: 2 } })).toEqual([]);
    expect(messages('FILE_NOT_VALIDATED', { ...file, bytes: { md5: 'cd', size: 2 } })).toHaveLength(
      1,
    );
    expect(
      messages('READ_GROUP_FIELDS_MISSING', record('read_group', 'G', { lane_number: 0 })),
    ).toEqual(['It has no flow_cell_barcode or multiplex_barcode.']);
  });
});

describe('pairing', () => {
  /** Each aliquot is `[name, sample, flags, strategy]`, in the order of submission. */
  function pairing(aliquots: any[][], diagnosis = {}, more: any[] = []) {
    const below = aliquots.flatMap(([name, sample, flags, library_strategy = 'WXS'], place) => [
      record('sample', `${name}s`, typeof sample === 'string' ? { sample_type: sample } : sample),
      record('portion', `${name}p`, {}, { samples: `${name}s` }),
      record('analyte', `${name}a`, {}, { portions: `${name}p` }),
      { ...record('aliquot', name, flags, { analytes: `${name}a` }), arrival: [1, 0, place] },
      record('read_group', `${name}g`, { library_strategy }, { aliquots: name }),
    ]);
    below.push(record('diagnosis', 'D', diagnosis), ...more);
    return pairCase({ ...record('case', 'C'), below: below.reverse() }, dictionary);
  }
  const pairs = (...given: Parameters<typeof pairing>) =>
    pairing(...given).pairs.map(({ tumor, normal, rule }) => `${tumor.id} ${normal?.id} ${rule}`);
  const T = ['T', 'Primary Tumor'];
  const selected = { selected_normal_wxs: true };
  const WITH_BLOOD_CANCER = [
    ['Blood Derived Normal', 'Peripheral Whole Blood'],
    ['Bone Marrow Normal', 'Bone Marrow NOS'],
    ['Mononuclear Cells from Bone Marrow Normal', 'Mononuclear Cells from Bone Marrow'],
    ['Fibroblasts from Bone Marrow Normal', 'Fibroblasts from Bone Marrow'],
    ['Lymphoid Normal', 'Lymphoid'],
    ['Buccal Cell Normal', 'Buccal Cells'],
    ['Solid Tissue Normal', 'Solid Tissue'],
  ];

  test.each([
    [{ morphology: '9861/3' }, WITH_BLOOD_CANCER],
    [{ morphology: '8500/3' }, WITH_BLOOD_CANCER.toReversed()],
  ])('normals are ranked by either kind of field, for %j', (diagnosis, order) => {
    const all = [...order, ['EBV Immortalized Normal', 'EBV Immortalized'], ['Unknown', 'Saliva']];
    for (const [field, name] of ['sample_type', 'specimen_type'].entries()) {
      const normals = all.map((types, rank) => [
        `N${rank}`,
        { [name]: types[field], tissue_type: 'Normal' },
      ]);
      for (let best = 0; best < all.length - 1; best++)
        expect(pairs([T, ...normals.slice(best).reverse()], diagnosis)).toEqual([
          `T N${best} sample_type`,
        ]);
    }
  });

  test.each([
    [{ primary_diagnosis: 'Acute myeloid leukaemia, NOS' }, 'B'],
    [{ icd_10_code: 'C90.0' }, 'B'],
    [{ tissue_or_organ_of_origin: 'Bone marrow' }, 'B'],
    [{ primary_diagnosis: 'Adenolymphoma' }, 'S'],
    [{ primary_diagnosis: 'Hodgkin lymphoma', diagnosis_is_primary_disease: false }, 'S'],
  ])('blood cancer is told from %j', (diagnosis, normal) => {
    const aliquots = [T, ['S', 'Solid Tissue Normal'], ['B', 'Blood Derived Normal']];
    expect(pairs(aliquots, diagnosis)).toEqual([`T ${normal} sample_type`]);
  });

  test('flags choose among normals, and the first submitted settles a tie', () => {
    const solid = ['S', 'Solid Tissue Normal', { selected_normal_wgs: true }];
    const blood = (name, flags = {}) => [name, 'Blood Derived Normal', flags];
    expect(pairs([T, ['U', 'Metastatic'], solid])).toEqual(['T S only_normal', 'U S only_normal']);
    expect(pairs([T, solid, blood('B', selected)])).toEqual(['T B selected_normal']);
    expect(pairs([T, blood('Z'), blood('B')])).toEqual(['T Z submitted_first']);
    expect(pairs([T, solid, blood('Z', selected), blood('B', selected)])).toEqual([
      'T Z submitted_first',
    ]);
  });

  test('only a normal of the same strategy counts, and a flag lets a tumour go without', () => {
    const alone = [...T, { no_matched_normal_wxs: true }];
    const normal = (strategy) => ['N', 'Solid Tissue Normal', {}, strategy];
    expect(pairs([T, normal('WGS')])).toEqual(['T undefined unpaired']);
    expect(pairs([alone, normal('WGS')])).toEqual(['T undefined no_matched_normal']);
    expect(pairs([alone, normal('WXS')])).toEqual(['T N only_normal']);
    expect(pairs([[...T, {}, 'RNA-Seq']])).toEqual([]);
    const file = record(
      'submitted_aligned_reads',
      'F',
      { experimental_strategy: 'Low Pass WGS' },
      { read_groups: 'Tg' },
    );
    expect(pairing([[...T, {}, 'WGS'], normal('WGS')], {}, [file]).pairs).toMatchObject([
      { strategy: 'Low Pass WGS', rule: 'unpaired' },
    ]);
  });

  test('an aliquot whose sample says neither, or both, is left out', () => {
    const both = { sample_type: 'Solid Tissue Normal', tissue_type: 'Tumor' };
    const found = pairing([T, ['X', 'Cell Lines'], ['Y', both], ['N', 'Unknown', selected]]);
    expect(found).toMatchObject({
      pairs: [{ normal: { id: 'N' } }],
      unclear: [{ id: 'X' }, { id: 'Y' }],
    });
  });
});

describe('a BAM header', () => {
  async function* inPieces(bytes: Buffer, size = 1000) {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const idLists = fc.uniqueArray(fc.stringMatching(/^[!-~]{1,12}$/), { maxLength: 5 });
  const textOf = (ids) =>
    `@CO\t@RG\tID:no\n${ids.map((id) => `@RG\tSM:ID:x\tID:${id}\n`).join('')}\0\0`;

  test('gives its IDs however it is cut into blocks and pieces, and nothing more is read', () =>
    fc.assert(
      fc.asyncProperty(
        idLists,
        fc.integer({ min: 3, max: 300 }),
        fc.integer({ min: 1, max: 99 }),
        async (ids, block, piece) => {
          async function* file() {
            yield* inPieces(bgzf(bamContent(textOf(ids)), block), piece);
            throw new Error('It read past the header');
          }
          expect(await readBamHeader(file())).toEqual({ kind: 'bam', ids });
        },
      ),
      { numRuns: 40 },
    ));

  test('is never misread when a byte is changed or the file is cut', () =>
    fc.assert(
      fc.asyncProperty(
        idLists,
        fc.nat(),
        fc.nat(255),
        fc.boolean(),
        async (ids, place, byte, isCut) => {
          const bytes = bgzf(bamContent(textOf(ids)), 50);
          bytes[place % bytes.length] = byte;
          const header = await readBamHeader(
            inPieces(isCut ? bytes.subarray(0, place % bytes.length) : bytes),
          );
          expect([
            { kind: 'bam', ids },
            { kind: 'invalid', why: expect.any(String) },
          ]).toContainEqual(header);
        },
      ),
    ));

  test.each([
    [/ends before/, Buffer.alloc(0)],
    [/SAM file/, Buffer.from('@HD\tVN:1.6\tSO:unsorted\n')],
    [/CRAM file/, Buffer.from('CRAM'.padEnd(26, '\0'))],
    [/plain gzip/, gzipSync(bamContent(''))],
    [/another format/, bgzf(Buffer.from('##fileformat=VCFv4.2'))],
    [/no ID/, bgzf(bamContent('@RG\tSM:x\n'))],
    [/32 MiB/, bgzf(Buffer.from('BAM\x01\xff\xff\xff\x7f', 'latin1'))],
  ])('is refused with %s', async (why, bytes) => {
    expect(await readBamHeader(inPieces(bytes))).toMatchObject({ why: expect.stringMatching(why) });
  });
});

describe('a BED file', () => {
  test('has its regions counted, and each base once, however it is laid out', () => {
    const region = fc.tuple(
      fc.constantFrom('1', 'X'),
      fc.nat(50),
      fc.integer({ min: 1, max: 20 }),
      fc.constantFrom('chr', ''),
    );
    return fc.assert(
      fc.asyncProperty(
        fc.array(region, { minLength: 1 }),
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.constantFrom('\t', '  '),
        async (regions, end, gap) => {
          const lines = regions.map(([name, start, length, chr]) =>
            [chr + name, start, start + length, 'a b'].join(gap),
          );
          const bases = new Set(
            regions.flatMap(([name, start, length]) =>
              Array.from({ length }, (_, at) => `${name} ${start + at}`),
            ),
          );
          const text = ['browser hide all', 'track name=x', '# note', '', ...lines].join(end);
          expect(await checkBedFile(text, 'hg19')).toEqual({
            regions: regions.length,
            bases: bases.size,
          });
        },
      ),
    );
  });

  test.each([
    ['chr1\t5', /needs a chromosome, a start and an end/],
    ['chrom\tstart\tend', /Start a heading/],
    ['chr23\t1\t2', /no chromosome "chr23"/],
    ['chr1\t-1\t2', /"-1" is no position/],
    ['chr1\t1e3\t2000', /"1e3" is no position/],
    ['chr1\t\t1\t2', /"" is no position/],
    ['chr1\t1 500\t3 000', /"1 500" is no position/],
    ['chr1\t9\t2', /before the start/],
    ['chr1\t7\t7', /base 7 alone is 6 to 7/],
    ['chr1\t0\t248956423', /past the 248956422 bases.*for hg19\?/],
  ])('is refused at the line of %j', async (line, message) => {
    const text = `chr1\t0\t248956422\r\nchr6_GL000250v2_alt\t1\t2\r\n${line}\r\n`;
    await expect(checkBedFile(text, 'GRCh38')).rejects.toMatchObject({
      faults: [{ at: 'line 3', message: expect.stringMatching(message) }],
    });
  });

  test('needs a region', () => expect(checkBedFile('# none', 'hg18')).rejects.toThrow('no region'));
});
