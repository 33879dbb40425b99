import fc from 'fast-check';
import { Refusal } from '#contracts';
import { checkDrafts } from '#rules';
import { biospecimenXml, clinicalXml, idOf, lineOf } from '../../../../test/support/bcr-xml.js';
import '../../../../test/support/seed.js';
import { compileGenomics, readDocuments } from '../index.js';
import { bcrKindOf, bundledMapping, compileMapping, convertBcr } from './index.js';
import { PathError, parsePath } from './xml/parse-path.js';
import { parseXml } from './xml/parse-xml.js';
import { Selector } from './xml/selector.js';

const { dictionary } = compileGenomics();
const LIMITS = { maxDepth: 64, maxValues: 20_000, mostEntities: 10_000 };
const [BIOSPECIMEN, CLINICAL] = [bundledMapping('biospecimen'), bundledMapping('clinical')];

function convert(xml, mapping = BIOSPECIMEN, { charset = undefined, ...limits }: any = {}) {
  const form = { name: null, mapping, projectCode: 'P', charset };
  const document = convertBcr(Buffer.from(xml), form, dictionary, { ...LIMITS, ...limits });
  const request = { intent: 'upsert', dialect: 'gdc', bulk: false } as const;
  const { operations } = readDocuments([document], request, dictionary, LIMITS);
  const { findings } = checkDrafts(dictionary, operations);
  return {
    entities: JSON.parse(document.text),
    faults: findings.map(({ severity, message }) => `${severity}: ${message}`),
  };
}

/** A mapping that makes an entity of each `<e>`. */
function mappingOf(properties, more = {}, type = 'exposure') {
  const generated_id = { namespace: idOf('namespace'), name: '@name' };
  const rule = { root: '//e', generated_id, properties: { submitter_id: '@name', ...properties } };
  return JSON.stringify({ types: { [type]: [{ ...rule, ...more }] } });
}

const valuesXml = (...values) => `<e name="x">${values.map((v) => `\n<v>${v}</v>`).join('')}</e>`;

describe('the bundled mappings', () => {
  test('make linked entities of a biospecimen file', () => {
    const xml = biospecimenXml('A', [{ is_ffpe: 'NO', sample_type_id: '10', current_weight: '' }]);
    const { entities, faults } = convert(xml);
    expect(faults).toEqual([]);
    expect(entities[0]).toMatchObject({ id: idOf('A'), projects: { code: 'P' } });
    expect(entities[1]).toEqual({
      type: 'sample',
      id: idOf('A-0'),
      submitter_id: 'A-0',
      sample_type: 'Primary Tumor',
      sample_type_id: '10',
      tissue_type: 'Normal',
      is_ffpe: false,
      cases: [{ id: idOf('A') }],
    });
    expect(entities[2].creation_datetime).toBe(Date.UTC(2012, 1, 29) / 1000);
  });

  test('take a clinical file with its follow-ups', () => {
    const followUps = [
      { vital_status: 'Dead', days_to_last_followup: '1000', radiation_therapy: 'YES' },
      { vital_status: 'Alive', days_to_last_followup: '900', radiation_therapy: 'NO' },
    ];
    expect(convert(clinicalXml('A', {}, followUps), CLINICAL)).toMatchObject({
      faults: [],
      entities: [
        { submitter_id: 'A_demographic', gender: 'female', vital_status: 'Dead' },
        { age_at_diagnosis: 20000, days_to_last_follow_up: 1000 },
        { type: 'exposure', cases: [{ submitter_id: 'A' }] },
        { treatment_or_therapy: 'yes', diagnoses: [{ submitter_id: 'A_diagnosis' }] },
        { treatment_or_therapy: 'not reported' },
      ],
    });
  });

  test('never cap an age', () => {
    const { entities, faults } = convert(clinicalXml('A', { days_to_birth: '-33000' }), CLINICAL);
    expect([entities[0].days_to_birth, faults.length]).toEqual([-33000, 2]);
  });

  test('follow a file whose versions or prefixes differ', () => {
    const xml = biospecimenXml('A');
    const renamed = xml.replaceAll('2.7', '2.5').replace(/\bbio(?=[:=])/g, 'ns0');
    expect(convert(renamed)).toEqual(convert(xml));
  });

  test('say which id is missing, and which date does not exist', () => {
    const xml = biospecimenXml('A').replace(idOf('A-0-11D-A'), '').replace('>2012<', '>2013<');
    expect(convert(xml).faults).toEqual([
      'error: creation_datetime "2013-02-29" is not a year, month and day.',
      'error: id is made from bio:bcr_aliquot_uuid, which is missing or empty.',
    ]);
  });
});

describe('a property', () => {
  test.each([
    ['weight', { type: 'float' }, [' 1.5e1 '], 15],
    ['weight', { type: 'float' }, ['1,5'], undefined, 'error: weight "1,5" is not a number.'],
    ['weight', { type: 'int' }, ['0x10'], undefined, 'not a whole number'],
    ['weight', { type: 'int' }, ['1.5'], undefined, 'not a whole number'],
    ['weight', { type: 'int', factor: -2 }, ['-3.0'], 6],
    ['weight', { type: 'int', default: 7 }, [''], 7],
    ['weight', { type: 'int', maximum: 5 }, ['9'], 5, 'warning: weight 9 is past'],
    ['weight', { type: 'int' }, ['1', '1'], 1],
    [
      'weight',
      { type: 'int' },
      ['1', '2'],
      undefined,
      'error: weight is "2" here and "1" on line 2',
    ],
    ['weight', { type: 'int', evaluator: 'unique_value' }, ['1', '2'], undefined, 'warning'],
    ['weight', { type: 'int', fallback: 1 }, [], undefined],
    ['weight', { type: 'int', required_only: true }, ['1'], undefined],
    ['alcohol_intensity', { type: 'str.lower', suffix: '_X' }, ['AB'], 'ab_X'],
    ['alcohol_intensity', { type: 'float' }, ['2.5'], '2.5'],
    ['alcohol_history', {}, ['YES'], 'yes'],
    ['alcohol_history', {}, ['often'], undefined, "not among the dictionary's values"],
    ['alcohol_history', { values: { Y: ['1'], yes: ['1'] } }, ['1'], 'yes'],
    ['alcohol_history', { values: { yes: ['1'] } }, ['2'], undefined, "mapping's values"],
    ['alcohol_history', { values: { no: ['0'] }, evaluator: 'filter' }, ['9', '0'], 'no'],
    ['alcohol_history', { or: [{ default: 'unknown' }] }, ['often'], 'unknown'],
    ['shoe_size', {}, ['9'], undefined, 'warning: shoe_size is not in the dictionary'],
    ['constructor', {}, [], Object],
  ] as any[][])('%s as %j reads %j', (...[name, options, texts, value, fault]) => {
    const mapping = mappingOf({ [name]: { path: 'v', ...options } });
    const { entities, faults } = convert(valuesXml(...texts), mapping);
    expect(entities[0][name]).toBe(value);
    expect(faults).toEqual(fault ? [expect.stringContaining(fault)] : []);
  });

  test('is still validated after a warning', () => {
    const mapping = mappingOf({ weight: { path: 'v', type: 'int', minimum: -5 } });
    expect(convert(valuesXml('-9'), mapping).faults).toEqual([
      expect.stringMatching(/^warning/),
      expect.stringMatching(/^error/),
    ]);
  });

  test('that is required takes its fallback, with a warning if that replaces a value', () => {
    const mapping = mappingOf({ gender: { path: 'v', fallback: 'Unknown' } }, {}, 'demographic');
    expect(convert(valuesXml(), mapping)).toMatchObject({
      entities: [{ gender: 'unknown' }],
      faults: [],
    });
    expect(convert(valuesXml('F'), mapping).faults).toEqual([
      'warning: gender "F" is not among the dictionary\'s values, so "unknown" is used.',
    ]);
  });

  test('keeps any text', () => {
    const mapping = mappingOf({ alcohol_intensity: 'v' });
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (text) => {
        const escaped = text.replace(/[<&>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
        const [entity] = convert(valuesXml(`[${escaped}<![CDATA[<]]>`), mapping).entities;
        expect(entity.alcohol_intensity).toBe(`[${text}<`);
      }),
    );
  });
});

test('a type that the dictionary lacks is left out with a warning', () => {
  const types = {
    ...JSON.parse(mappingOf({}, {}, 'pet')).types,
    ...JSON.parse(mappingOf({})).types,
  };
  const { entities, faults } = convert(valuesXml(), JSON.stringify({ types }));
  expect([entities.length, faults]).toEqual([1, [expect.stringContaining('no type pet')]]);
});

describe('a file', () => {
  const xml = biospecimenXml('A', [{ freezing_method: 'Gelé' }]);
  const declaring = (encoding) => xml.replace('UTF-8', encoding);

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${declaring('ISO-8859-1')}`)],
    ['UTF-16', Buffer.from(`\ufeff${declaring('UTF-16')}`, 'utf16le')],
    ['UTF-16 with no mark', Buffer.from(declaring('UTF-16'), 'utf16le').swap16()],
    ['UTF-8 that declares UTF-16', Buffer.from(declaring('utf-16'))],
    ['a declared code page', Buffer.from(declaring('windows-1252'), 'latin1')],
    ["the request's charset", Buffer.from(xml, 'latin1'), 'latin1'],
    ['Windows line ends', Buffer.from(xml.replaceAll('\n', '\r\n'))],
  ] as any[][])('is read with %s', (...[, bytes, charset]) => {
    expect(convert(bytes, BIOSPECIMEN, { charset })).toEqual(convert(xml));
    expect(bcrKindOf(bytes)).toBe('biospecimen');
  });

  test.each([
    ['Line 2: A DOCTYPE', xml.replace('\n', '\n<!DOCTYPE a [\n<!ENTITY b "c">\n]>')],
    [`Line ${lineOf(xml, 'Gelé')}: The file is not well-formed`, xml.replace('Gelé', '&b;')],
    [`Line ${lineOf(xml, 'Gelé')} is not valid UTF-8`, Buffer.from(xml, 'latin1')],
    ['cannot be read as "klingon"', declaring('klingon')],
    ['unclosed tag', xml.slice(0, xml.lastIndexOf('\n'))],
    ['more than 64 levels', '<a>'.repeat(65)],
    ['more than 20000 elements', `<a>${'<b/>'.repeat(20_000)}</a>`],
    ['is empty', ''],
    ['is not XML', '{"type": "case"}'],
    ['finds no entity', '<a>'.repeat(64) + '</a>'.repeat(64)],
    ['Send it to xml/clinical/bcr', clinicalXml('A')],
    ['other-malignancy form', clinicalXml('A').replace('clinical/luad', 'clinical/omf')],
  ])('is refused with "%s"', (message, bytes) => {
    expect(() => convert(bytes)).toThrow(message);
  });

  test('cannot make far more work or text than its size', () => {
    const many = (text) => `<a><v>${text}</v>${'<e name="x"/>'.repeat(2000)}</a>`;
    const mapping = mappingOf({ alcohol_intensity: '../v' });
    expect(convert(many('shared'), mapping).entities).toHaveLength(2000);
    expect(() => convert(many('x'.repeat(5000)), mapping)).toThrow('several times the size');
    expect(() => convert(many(''), mappingOf({ weight: '../e/v' }))).toThrow('narrower paths');
    expect(() => convert(many(''), mapping, { mostEntities: 1999 })).toThrow('1999 entities');
  });

  test('that is damaged anywhere is converted or refused', () => {
    const damage = fc.oneof(fc.string(), fc.constantFrom('<', '&', '\0', ':', '<!--', ']]>'));
    fc.assert(
      fc.property(fc.nat(xml.length), fc.nat(30), damage, (at, cut, put) => {
        const damaged = xml.slice(0, at) + put + xml.slice(at + cut);
        expect(['biospecimen', 'clinical']).toContain(bcrKindOf(Buffer.from(damaged)));
        try {
          expect(convert(damaged).entities).not.toEqual([]);
        } catch (error) {
          expect(error).toBeInstanceOf(Refusal);
        }
      }),
    );
  });
});

describe('a path', () => {
  const xml = `<r xmlns:p="urn:p"><a k="1">A<b>B1</b><b>B2</b></a><p:a\n>P<b>B3</b><a>N<c>C</c></a></p:a></r>`;
  const document = parseXml(xml, LIMITS, new Set(['k']));
  const select = (path) => new Selector(document).select(parsePath(path));

  test.each([
    ['/r/a/b', 'B1 B2'],
    ['r/p:*/b/text()', 'B3'],
    ['//a', 'A N'],
    ['//*:a', 'A P N'],
    ['//q:a', ''],
    ['//b[1]', 'B1 B3'],
    ['/descendant::b[last()]', 'B3'],
    ['//c | //b/..', 'A P C'],
    ['//c/ancestor::*:a[1]', 'N'],
    ['//c/ancestor::*:a', 'P N'],
    ['//a/@k', '1'],
    ["//*[@k = '1' or c]", 'A N'],
    ["//*[b != 'B1' and not(a)]", 'A'],
    ["//*[local-name() = 'a'][starts-with(namespace-uri(), 'urn')]", 'P'],
    ['//b[contains(., "2")]', 'B2'],
  ])('%s selects "%s"', (path, texts) => {
    expect(
      select(path)
        .map(({ text }) => text)
        .join(' '),
    ).toBe(texts);
  });

  test('gives the line on which a tag starts', () => {
    expect(select('//*:a').map(({ line }) => line)).toEqual([1, 1, 2]);
  });

  test('of any tokens is followed or refused', () => {
    const tokens = `/ // . .. * a p:a @k [ ] ( ) not( | = 'A' 1 last() text() and parent:: ' ,`;
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...tokens.split(' ')), { maxLength: 7 }), (parts) => {
        try {
          const orders = select(parts.join(' ')).map(({ order }) => order);
          expect(orders).toEqual([...new Set(orders)].sort((a, b) => a - b));
        } catch (error) {
          expect(error).toBeInstanceOf(PathError);
        }
      }),
      { numRuns: 1000 },
    );
  });
});

const RULE = 'types.exposure[0]';

test.each([
  ['line 2, column 1: It is not valid YAML', 'types: {}\ntypes: {}'],
  ['mapping: ', ''],
  ['types: It needs at least one type', 'types: {}'],
  [`${RULE}.root: The path needs "]" at its end`, mappingOf({}, { root: 'a[b' })],
  [`${RULE}.root: The path needs one of the axes`, mappingOf({}, { root: 'following::a' })],
  [`${RULE}.root: The path needs a name, and not a function`, mappingOf({}, { root: 'sum(a)' })],
  [`${RULE}: It needs either id or generated_id`, mappingOf({}, { id: 'a' })],
  [`${RULE}: Unrecognized key: "edge"`, mappingOf({}, { edge: {} })],
  [`${RULE}.edges.a: It is mapped twice`, mappingOf({ a: 'a' }, { edges: { a: 'a' } })],
  [`${RULE}.properties.id: This name is reserved`, mappingOf({ id: 'a' })],
  [`${RULE}.properties.a.path: It needs a path`, mappingOf({ a: {} })],
  [`${RULE}.properties.a.minimum: It needs the type`, mappingOf({ a: { path: 'a', minimum: 1 } })],
  [
    `${RULE}.properties.a.values.b[0]: A spelling`,
    mappingOf({ a: { path: 'a', values: { b: [1] } } }),
  ],
])('a mapping is refused with %s', (message, yaml) => {
  expect(() => compileMapping(yaml)).toThrow(message);
});
