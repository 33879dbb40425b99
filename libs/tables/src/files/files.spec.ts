import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { DEFAULT_READ_LIMITS, Refusal } from '#contracts';
import {
  latin1,
  open,
  read,
  refusal,
  tablesOf,
  workbook,
  zip,
} from '../../../../test/support/table-files.js';
import { bufferSource, openPath, openSheets } from './index.js';

describe('delimited text', () => {
  test('gives the same rows in any delimiter, line end, encoding and packing', async () => {
    const cell = fc
      .string({ unit: fc.constantFrom(...'ab1é€,;|\t" \n') })
      .map((text) => `x${text}`);
    const encodings = ['utf8', 'utf8+', 'utf16le', 'utf16le+', 'utf16be', 'utf16be+', 'utf32le+'];
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(cell, fc.constantFrom('1,5', '2', ''), cell), { minLength: 1 }),
        fc.constantFrom(...',;\t|'),
        fc.array(fc.constantFrom('\n', '\r\n', '\r'), { minLength: 1 }),
        fc.constantFrom(...encodings, 'utf32be+', 'win1252'),
        fc.constantFrom([], ['Samples'], ['Exported 4 March, 2021; by the lab']),
        fc.constantFrom(
          (bytes) => bytes,
          gzipSync,
          (bytes) => zip({ 'a.csv': bytes }),
        ),
        async (body, delimiter, ends, encoding, titles, pack) => {
          const rows = [['id', 'weight', 'note'], ...body];
          const written = (text) =>
            /["\n]/.test(text) || text.includes(delimiter)
              ? `"${text.replaceAll('"', '""')}"`
              : text;
          const text = [...titles, ...rows.map((row) => row.map(written).join(delimiter))]
            .map((line, index) => line + ends[index % ends.length])
            .join('');
          const bytes = iconv.encode(text, encoding.replace('+', ''), {
            addBOM: encoding.endsWith('+'),
          });
          const table = await read(await pack(bytes));
          expect(table.cells.slice(titles.length)).toEqual(rows);
          expect(table.numbers.at(-1)).toBe(titles.length + rows.length);
        },
      ),
      { numRuns: 150 },
    );
  });

  test.each([
    ['id,name\n1,é\n', ',', []],
    ['id\tname\n1\tDoe, J\n', '\t', []],
    ['id,codes\n1,a|b|c\n2,d|e|f\n', ',', []],
    ['[id],[name]\n1,a', ',', []],
    ['id;a;b\nx;1,5;2,5\ny;1,5;2,5', ';', ['assumed_delimiter']],
    ['Export, 2021\nid;weight\nx;1,5\ny;2,5', ';', ['assumed_delimiter']],
    ['id\tweight\tnote\nx\t1,5\ny\t2,5\nz\t3,5', '\t', []],
    ['Title\n\nid, name\n1, "a, b"', ',', []],
    ['id\n007\n"a,b"', undefined, []],
    ['weight\n1,5\n2,5', undefined, ['assumed_delimiter']],
    ['term\nCough\nFever, high\nRash', undefined, ['assumed_delimiter']],
    ['remark\n=1+1\n=1+1\n;#', undefined, ['assumed_delimiter']],
    ['remark\na\nb\nc\nd;e\nf;g', undefined, ['assumed_delimiter']],
    ['sep=~\r\na~b,c', '~', []],
    ['a,b\n5" tall,"Big" Jim', ',', ['stray_quote']],
    ['a,b,c\n1,",x\n2,y,z\n3,",x', ',', ['rows_in_cell']],
  ])('%j has the delimiter %j', async (text, delimiter, codes) => {
    expect(await read(text)).toMatchObject({ delimiter, codes });
  });

  test('rows are numbered as a spreadsheet shows them', async () => {
    const text = 'sep=;\na;b\n\n ; \n"x\ny";1\n2;3\n\x1a';
    expect((await read(text)).numbers).toEqual([1, 4, 5]);
  });

  test('options settle the encoding and the delimiter', async () => {
    const bytes = iconv.encode('a,b\tŁódź', 'win1250');
    const table = await read(bytes, { encoding: 'windows-1250', delimiter: 'tab' });
    expect(table).toMatchObject({ cells: [['a,b', 'Łódź']], codes: [] });
    expect((await read('Zürich', { encoding: 'cp1252' })).codes).toEqual(['doubtful_encoding']);
    expect(await refusal('a', { encoding: 'hex' })).toMatch(/encoding: "hex" is no encoding/);
    expect(await refusal('a', { delimiter: '"' })).toMatch(/is no delimiter/);
  });

  test('a letter is read right wherever the first one beyond ASCII falls', async () => {
    for (const padding of [2 ** 16 - 4, 2 ** 16 - 3, 2 ** 19 + 5]) {
      const text = `${'x'.repeat(padding)}\na€é`;
      expect((await read(text)).cells[1]).toEqual(['a€é']);
      const table = await read(iconv.encode(text, 'win1252'));
      expect(table.cells[1]).toEqual(['a€é']);
      expect(table.notes).toMatchObject([
        { message: expect.stringMatching(/"a€.*option encoding/) },
      ]);
    }
  });

  test.each([
    ['a,b\n1,2\n3,"x\n4,5', /unclosed_quote f, row 3, column B/],
    ['a,b\n1,"x\n2,y\n3,"z"', /stray_quote f, row 2, column B/],
    ['a,b\n1,"say \\"hi\\""', /stray_quote f, row 2/],
    ['a,b\n1,2\n3,\0', /nul_byte f, row 3/],
    [latin1('a\n\xc3\xa9\n\xe9x'), /mixed_encodings f, row 3.*option encoding/],
    [latin1('a\n\xe9x\nb\n\xc3\xa9'), /mixed_encodings f, row 4/],
    [latin1('a\nx\x8fy'), /invalid_encoding f, row 2.*option encoding/],
    [latin1('\xef\xbb\xbfa\n\xe9x'), /invalid_encoding f, row 2/],
    [latin1('\xff\xfea\0\n\0b'), /invalid_encoding f, row 2/],
  ])('%j is refused with its row', async (bytes, expected) => {
    expect(await refusal(bytes)).toMatch(expected);
  });

  test('passes may overlap, tell their progress, and note each thing once', async () => {
    const [sheet] = (await open(latin1('é;b\n'.repeat(40_000)))).sheets;
    const pass = async () => {
      const shares = [];
      let count = 0;
      for await (const rows of sheet.rows((share) => shares.push(share))) count += rows.length;
      return [count, shares.length > 1, shares.at(-1)];
    };
    expect(await Promise.all([pass(), pass()])).toEqual(Array(2).fill([40_000, true, 1]));
    expect(sheet.notes).toHaveLength(2);
  });
});

describe('what is no table', () => {
  test.each([
    ['', /empty_file/],
    ['\ufeff \n', /empty_file/],
    ['%PDF-1.7\n', /a PDF/],
    [latin1('\xd0\xcf\x11\xe0\xa1\xb1'), /\(\.xls\).*Save it as/],
    [
      Buffer.concat([latin1('\xd0\xcf\x11\xe0'), Buffer.from('EncryptedPackage', 'utf16le')]),
      /password_protected/,
    ],
    ['<html xmlns:x="urn:x"><table>', /HTML/],
    ['[\n  {"a": 1}\n]', /JSON array.*JSON Lines/],
    ['{\n  "a": 1\n}', /several lines/],
    [gzipSync(`${'a.csv'.padEnd(257, '\0')}ustar\x0000`), /tar archive/],
    [Buffer.alloc(100, 1), /is not text/],
    [{ mimetype: '', 'META-INF/manifest.xml': '' }, /\.ods/],
    [{ 'Index/Document.iwa': '' }, /Numbers/],
    [{ '_rels/.rels': '', 'xl/workbook.bin': '' }, /xlsb/],
    [{ 'a.pdf': '%PDF-1.4' }, /holds no table\. a\.pdf was left out\. It is a PDF/],
  ])('case %# is named', async (given, expected) => {
    const bytes = given.constructor === Object ? await zip(given) : given;
    expect(await refusal(bytes)).toMatch(expected);
  });

  test('a file that is cut or altered is refused, or else read the same', async () => {
    const csv = 'id,name\n1,Ann\n2,Bo\n';
    const files = [
      gzipSync(csv),
      await zip({ a: csv }),
      await workbook('<row><c><v>1</v></c></row>'),
    ];
    const sound = await Promise.all(files.map(async (file) => (await read(file)).texts));
    await fc.assert(
      fc.asyncProperty(
        fc.nat(2),
        fc.nat(),
        fc.nat(255),
        fc.boolean(),
        async (index, at, byte, cut) => {
          const bytes = Buffer.from(files[index]);
          const place = 4 + (at % (bytes.length - 4));
          if (!cut) bytes[place] = byte;
          const result = await read(cut ? bytes.subarray(0, place) : bytes).catch((error) => error);
          if (cut) expect(result.code).toBe('damaged_file');
          else if (!(result instanceof Refusal)) expect(result.texts).toEqual(sound[index]);
        },
      ),
      { numRuns: 150 },
    );
  });
});

describe('archives and folders', () => {
  test('every table in them is found, and the rest is left out', async () => {
    const files = {
      'set/Zürich.v2.csv': 'a\n1',
      'set/b.tsv.gz': gzipSync('b\n2'),
      'set/book.xlsx': await workbook('<row><c><v>3</v></c></row>'),
      'set/more.zip': await zip({ 'c.jsonl': '{"c":4}' }),
      'set/README.md': '# Hello',
      'set/scan.pdf': '%PDF-1.4',
      'set/.DS_Store': '\0',
      'set/~$book.xlsx': '\0',
      '__MACOSX/set/a.csv': '\0',
    };
    const folder = mkdtempSync(join(tmpdir(), 'tables-'));
    try {
      for (const [path, bytes] of Object.entries(files)) {
        mkdirSync(join(folder, path, '..'), { recursive: true });
        writeFileSync(join(folder, path), bytes);
      }
      symlinkSync(folder, join(folder, 'set/loop'));
      for (const opened of [
        await open(await zip(files)),
        await openPath(folder, {}, DEFAULT_READ_LIMITS),
      ]) {
        const tables = await tablesOf(opened);
        expect(tables.map(({ file, name, texts }) => [file, name, ...texts.at(-1)])).toEqual([
          ['set/Zürich.v2.csv', 'Zürich.v2', '1'],
          ['set/b.tsv.gz', 'b', '2'],
          ['set/book.xlsx', 'R&D', '3'],
          ['set/more.zip/c.jsonl', 'c', '4'],
        ]);
        expect(opened.notes.map(({ message }) => message.split(' ')[0])).toEqual([
          'set/README.md',
          'set/scan.pdf',
        ]);
      }
      await expect(openPath(join(folder, 'none'), {}, DEFAULT_READ_LIMITS)).rejects.toMatchObject({
        kind: 'not_found',
      });
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  test('a failure of the source is not blamed on the file', async () => {
    const source = bufferSource('f', await zip({ a: 'a' }));
    const failure = new Error('The store is down');
    for (const failing of [1, 2, 3, 4]) {
      let reads = 0;
      const read = (at, length) =>
        ++reads === failing ? Promise.reject(failure) : source.read(at, length);
      await expect(openSheets({ ...source, read }, {}, DEFAULT_READ_LIMITS)).rejects.toBe(failure);
    }
  });
});

describe('limits', () => {
  const megabyte = gzipSync('1,2\n'.repeat(2 ** 18));
  const gzipOf = (megabytes) => Buffer.concat(Array(megabytes).fill(megabyte));
  const declaring = async (size) => {
    const bytes = await zip({ 'a.csv': 'a,b\n'.repeat(1000) });
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };

  test('a bomb is refused when it is opened, and a small file may pack as well as it can', async () => {
    const tooMuch = { kind: 'too_large', message: expect.stringContaining('limit of 200 times') };
    await expect(open(gzipOf(200))).rejects.toMatchObject(tooMuch);
    await expect(open(await zip({ a: gzipOf(33), b: gzipOf(33) }))).rejects.toMatchObject(tooMuch);
    await expect(open(await declaring(2 ** 31))).rejects.toMatchObject(tooMuch);
    expect(await refusal(await declaring(10))).toMatch(/too_large.*10 bytes that it declares/);
    expect((await open(gzipOf(5))).sheets).toHaveLength(1);
  });

  test('cells that share a long text count as if each held it', async () => {
    const strings = `<si><t>${'x'.repeat(2 ** 20)}</t></si>`;
    const cell = '<c t="s"><v>0</v></c>';
    expect(await refusal(await workbook(`<row>${cell}</row>`.repeat(70), { strings }))).toMatch(
      /expands_too_much/,
    );
    expect(await refusal(await workbook(`<row>${cell.repeat(17)}</row>`, { strings }))).toMatch(
      /row_too_large/,
    );
  });

  test('entries and levels of archives are counted', async () => {
    const many = await zip({ a: 'a' });
    many.writeUInt16LE(10_001, many.length - 12);
    expect(await refusal(many)).toMatch(/too_large too_many_entries.*10000/);
    const deep = [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), Buffer.from('a'));
    expect(await refusal(deep)).toMatch(/too_large nested_too_deep/);
    expect(await refusal('abc', {}, { maxUploadBytes: 2 })).toMatch(/too_large file_too_large/);
  });

  test('columns and cells are limited in every format', async () => {
    const limits = { maxColumns: 2, maxCellBytes: 3 };
    const wide = [
      'a,b,c',
      '{"a":1,"b":2}\n{"c":3}',
      await workbook('<row><c r="C1"><v>1</v></c></row>'),
    ];
    const long = ['éé', '{"a":"éé"}', await workbook('<row><c t="str"><v>éé</v></c></row>')];
    for (const bytes of wide)
      expect(await refusal(bytes, {}, limits)).toMatch(
        /too_large too_many_columns .*(row|line) \d.*limit of 2/,
      );
    for (const bytes of long)
      expect(await refusal(bytes, {}, limits)).toMatch(
        /too_large cell_too_large .*(row|line) 1.*limit of 3/,
      );
  });
});
