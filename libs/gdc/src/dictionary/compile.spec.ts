import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Refusal } from '#contracts';
import { onlyAdds } from '#dictionary';
import {
  link,
  membersOf,
  smallDictionary,
  zip,
} from '../../../../test/support/gdc-dictionaries.js';
import { compileDictionary, readArchive, tarGz } from './index.js';

const compile = (files, dialect?) =>
  compileDictionary({ name: 'small', version: '1.0.0', dialect }, files);
const subjectOf = (files, dialect?) => compile(files, dialect).dictionary.types.subject!;
const withValue = (schema, otherFiles?) =>
  smallDictionary({ properties: { x: schema } }, otherFiles);
const listed = (faults) => faults.map(({ at, message }) => `${at}: ${message}`);
const starting = (...texts) => texts.map((text) => expect.stringContaining(text));
const toProject = link('projects', 'project', 'subjects');

function faultsOf(files) {
  try {
    return compile(files);
  } catch (error) {
    if (error instanceof Refusal && error.code === 'invalid_dictionary')
      return listed(error.faults);
    throw error;
  }
}

describe('references', () => {
  const shared = {
    '_definitions.yaml': `
      low: { type: integer, minimum: 1, maximum: 5 }
      high: { maximum: 9 }
      nested: { $ref: '#/low' }
      set: { a: { $ref: '#/nested' } }
      sets: { $ref: '#/set' }
      unused: { $ref: 'nowhere.yaml#/x' }
      loop: { items: { $ref: '#/loop' } }
      bad: { pattern: '(' }`,
  };
  const to = (...paths) => paths.map((path) => `_definitions.yaml#${path}`);

  test.each([
    [
      { $ref: to('/nested')[0], maximum: 2, description: 'Kept' },
      { maximum: 5, description: 'Kept' },
    ],
    [{ $ref: to('/low', '/high') }, { minimum: 1, maximum: 9 }],
    [{ $ref: to('/high', 'low') }, { maximum: 5 }],
    [
      { $ref_a: to('/low')[0], $ref_b: to('/high')[0] },
      { minimum: 1, maximum: 9 },
    ],
    [{ $ref: to('/sets/a') }, { type: 'integer' }],
    [{ $ref: '#/properties/submitter_id' }, { type: 'string' }],
    [{ $ref: 'project.yaml#/properties/code' }, { type: 'string' }],
  ])('%j is merged', (schema, expected) => {
    expect(subjectOf(withValue(schema, shared)).properties.x).toMatchObject(expected);
  });

  test('one under properties mixes in a set, and the stored schemas are resolved', () => {
    const { schemas } = compile(smallDictionary({ properties: { $ref: to('/set') } }, shared));
    const all = JSON.parse(gunzipSync(schemas).toString());
    expect(Object.keys(all)).toEqual(['program', 'project', 'subject', '_definitions']);
    expect(all.subject.properties.a).toEqual({ type: 'integer', minimum: 1, maximum: 5 });
  });

  test.each([
    [
      to('/lwo'),
      'subject.yaml, properties.x.$ref: The reference "_definitions.yaml#/lwo" leads nowhere',
    ],
    ['_definition.yaml#/low', 'Did you mean "_definitions.yaml"?'],
    [to('/unused'), '_definitions.yaml, unused.$ref'],
    [to('/low/type'), 'must lead to a map'],
    [
      to('/loop'),
      '_definitions.yaml, loop.items: It refers to _definitions.yaml, loop, which leads back',
    ],
    [to('/bad'), '_definitions.yaml, bad.pattern'],
    [7, 'must be text'],
  ])('%j is refused where the fault is written', ($ref, fault) => {
    expect(faultsOf(withValue({ $ref }, shared))).toEqual(starting(fault));
  });

  const chain = (length, step) =>
    Object.fromEntries(
      Array.from({ length }, (_, n) => [
        `d${n}`,
        n < length - 1 ? step({ $ref: `#/d${n + 1}` }) : {},
      ]),
    );
  const aliases = Array.from({ length: 40 }, (_, n) => `d${n + 1}: &d${n + 1} [*d${n}, *d${n}]`);

  test.each([
    ['references that double', chain(40, (next) => ({ a: next, b: next })), 'larger than'],
    ['a long chain', chain(5000, (next) => next), 'steps'],
    ['references that nest', chain(70, (next) => ({ a: next })), 'levels deep'],
    ['aliases that double', ['d0: &d0 {}', ...aliases].join('\n'), 'larger than'],
    ['an alias inside itself', 'd0: &d0 { a: *d0 }', '_definitions.yaml'],
    ['deep YAML', `d0: ${'['.repeat(100_000)}`, 'line 1'],
  ])('%s cannot run away', (_, definitions, fault) => {
    const files = withValue({ $ref: to('/d0') }, { '_definitions.yaml': definitions });
    expect(faultsOf(files)).toEqual(starting(fault));
  });
});

describe('properties', () => {
  const time = { type: 'string', format: 'date-time' };

  test.each([
    [
      { type: ['number', 'null'], default: 1 },
      { type: 'number', nullable: true },
    ],
    [{ oneOf: [{ type: 'null' }, time] }, { type: 'string', nullable: true, or: [] }],
    [{ oneOf: [{ enum: ['a'] }, { enum: ['b'] }] }, { type: 'string', values: ['a', 'b'] }],
    [
      { enum: [1, 'a', 2] },
      { type: 'integer', values: [1, 2], or: [{ type: 'string', values: ['a'] }] },
    ],
    [
      { enum: ['a', 'b'], deprecated_enum: ['b', 'c'] },
      { type: 'string', values: ['a', 'b'], deprecated_values: ['b'] },
    ],
    [
      { type: 'array', minItems: 1, items: { enum: ['a'] } },
      { type: 'string', values: ['a'], many: { min_items: 1 } },
    ],
    [{ anyOf: [{ type: 'boolean' }, { type: null }] }, { type: 'boolean', nullable: true, or: [] }],
    [{ type: 'array' }, { type: 'any', many: {} }],
    [
      { type: 'number', minimum: 0, exclusiveMinimum: true, exclusiveMaximum: 1 },
      { type: 'number', above: 0, below: 1 },
    ],
    [
      { type: 'number', maximum: 5, allOf: [{ type: 'integer', maximum: 9 }] },
      { type: 'integer', maximum: 5 },
    ],
    [
      { type: 'integer', anyOf: [{ maximum: 0 }, { minimum: 9 }] },
      { type: 'integer', maximum: 0, or: [{ type: 'integer', minimum: 9 }] },
    ],
    [
      { term: { description: 'Anything\n' } },
      { type: 'any', nullable: true, description: 'Anything' },
    ],
  ])('%j', (schema, expected) => {
    const { dictionary, warnings } = compile(withValue(schema));
    expect([dictionary.types.subject!.properties.x, warnings]).toEqual([expected, []]);
  });

  test('YAML is read as 1.2, with merge keys', () => {
    const files = withValue(
      { $ref: '_d.yaml#/b' },
      { '_d.yaml': 'a: &a { enum: [Yes, N, Off, E04, 2020-01-01] }\nb: { <<: *a }' },
    );
    expect(subjectOf(files).properties.x!.values).toEqual(['Yes', 'N', 'Off', 'E04', '2020-01-01']);
  });

  test.each([
    [{ type: 'number', multipleOf: 2 }, 'x.multipleOf'],
    [{ type: 'number', maximun: 2 }, 'Did you mean "maximum"?'],
    [{ enum: null }, 'It is empty'],
    [{ type: 'object', required: ['a'] }, 'x.required'],
    [{ enum: ['a'], pattern: 'b' }, 'no other limit'],
    [{ type: 'string', enum: ['a', 1] }, 'never valid'],
    [{ oneOf: [{ type: 'integer' }, { type: 'number' }] }, 'read as anyOf'],
    [{ type: 'array', items: { type: 'array' } }, 'not checked'],
  ])('%j is not dropped silently', (schema, warning) => {
    expect(listed(compile(withValue(schema)).warnings)).toEqual(starting(warning));
  });

  test('Gen3 adds nulls, formats, urls and two types', () => {
    const files = smallDictionary(
      { category: 'data_file', properties: { x: time } },
      { '_settings.yaml': '# None' },
    );
    const { graph, types } = compile(files).dictionary;
    expect(graph!.dialect).toBe('gen3');
    expect(types.data_release!.links!.roots!.target).toBe('root');
    expect(types.subject!.properties).toEqual({
      submitter_id: { type: 'string', required: true },
      x: { type: 'date_time', nullable: true },
      urls: expect.objectContaining({ type: 'string' }),
    });
    expect(Object.keys(subjectOf(files, 'gdc').properties)).toEqual(['submitter_id', 'x']);
  });
});

describe('types', () => {
  const text = { type: 'string' };

  test('keys, flags and nested links are read', () => {
    const [a, b] = ['a', 'b'].map((name) => link(name, 'subject', `${name}_children`));
    const subject = subjectOf(
      smallDictionary({
        required: ['type', 'state', 'projects'],
        systemProperties: ['id', 'state'],
        preferred: ['doi'],
        deprecated: ['doi'],
        uniqueKeys: [['id'], ['doi'], ['submitter_id', 'project_id']],
        links: [toProject, { required: true, subgroup: [a, { exclusive: true, subgroup: [b] }] }],
        properties: { id: text, type: text, a: {}, doi: text, state: { ...text, default: 'new' } },
      }),
    );
    expect(subject.properties).toEqual({
      submitter_id: text,
      doi: { ...text, preferred: true, deprecated: true },
      state: { ...text, required: true, system: true, default: 'new' },
    });
    expect(subject).toMatchObject({
      key: ['submitter_id'],
      other_keys: [['doi']],
      links: { projects: { required: true }, b: { target: 'subject', backref: 'b_children' } },
      link_groups: [{ required: true, members: ['a', { exclusive: true, members: ['b'] }] }],
    });
  });

  test('choices of required properties, and dependencies, become rules', () => {
    const { rules } = subjectOf(
      smallDictionary({
        anyOf: [{ required: ['a'] }, { required: ['b'] }],
        dependencies: { a: ['b'] },
        properties: { a: text, b: text },
      }),
    );
    expect(rules).toMatchObject([
      { property: 'a', when: { not: { any: [{ all: [{ present: 'b' }] }] } } },
      { property: 'b', when: { present: 'a' } },
    ]);
  });

  test('what looks like a slip is pointed out', () => {
    const files = smallDictionary({
      id: 'Subject',
      preffered: [],
      links: [{ ...toProject, requried: true }],
    });
    expect(listed(compile(files).warnings)).toEqual(
      starting('subject.yaml, id', 'mean "preferred"', 'mean "required"'),
    );
  });

  test('all faults are listed at once, and a broken file causes no others', () => {
    const files = smallDictionary(
      {
        required: ['submiter_id'],
        links: [
          link('projects', 'projekt', 'subjects'),
          link('visits', 'visit', 'subjects'),
          link('owners', 'project', 'code'),
          link('twins', 'subject', 'twins', { multiplicity: 'some' }),
        ],
        properties: {
          a: { type: 'text', minimum: '1' },
          'b c': text,
          d: { $ref: 'visit.yaml#/x' },
          e: null,
        },
      },
      { 'visit.yaml': 'id: visit\nid: again', 'other.yaml': { id: 'project', links: [] } },
    );
    delete files['program.yaml'];
    expect(faultsOf(files)).toEqual(
      starting(
        'visit.yaml, line 2, column 1',
        'project.yaml, id: Another file has the id project',
        'subject.yaml, links.3.multiplicity',
        'subject.yaml, properties.a.type.0',
        'subject.yaml, properties.a.minimum',
        'subject.yaml, properties.b c',
        'subject.yaml, properties.e',
        'Did you mean "submitter_id"?',
        'program.yaml: A dictionary must have',
        'other.yaml, links: A project must have a link',
        'Did you mean "project"?',
      ),
    );
  });

  test('a backref cannot take a name that its parent uses', () => {
    const links = [
      link('a', 'project', 'code'),
      link('b', 'project', 'programs'),
      toProject,
      link('c', 'project', 'subjects'),
    ];
    expect(faultsOf(smallDictionary({ links }))).toEqual(
      starting('a property', 'a link', 'the backref of subject.projects'),
    );
  });

  test('whatever a schema holds, it is compiled or refused', () => {
    const key = fc.constantFrom(
      ...'type enum const items oneOf allOf pattern minimum maxLength $ref subgroup name links properties required uniqueKeys dependencies default __proto__'.split(
        ' ',
      ),
    );
    const leaf = fc.constantFrom<unknown>(
      null,
      true,
      0,
      1.5,
      NaN,
      '',
      'string',
      'array',
      'id',
      'x',
      'a,b',
      '\0',
      '#',
      '#/properties',
      '#/properties/x/type',
    );
    const { value, map } = fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 3 }, leaf, fc.array(tie('value'), { maxLength: 3 }), tie('map')),
      map: fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    }));
    fc.assert(
      fc.property(
        fc.oneof(
          map,
          value.map((x) => ({ properties: { x } })),
        ),
        (subject: any) => {
          expect(
            faultsOf(smallDictionary({ ...subject, properties: { ...subject.properties } })),
          ).toBeDefined();
        },
      ),
      { numRuns: 200 },
    );
  });
});

describe('folders and archives', () => {
  const within = (folder) =>
    Object.fromEntries(
      membersOf(smallDictionary(), folder).map(({ name, content }) => [name, content]),
    );

  test('subfolders, hidden files and other files are left out', () => {
    const junk = {
      'a/projects/project.yaml': '[',
      'a/._subject.yaml': '[',
      'a/README.md': '[',
      'ci.yml': '[',
    };
    expect(compile({ ...within('a/'), ...junk })).toEqual(compile(smallDictionary()));
  });

  test('of two dictionaries, neither is chosen', () => {
    expect(faultsOf({ ...within('a/b/'), ...within('c/') })).toEqual(starting('a/b, c'));
  });

  test('a file is decoded by its mark, and a code page is not guessed', () => {
    const withBytes = (bytes) => withValue({ $ref: '_d.yaml' }, { '_d.yaml': bytes });
    const text = 'title: x\r\nenum: [é]\r\n';
    expect(
      subjectOf(withBytes(Buffer.from(`\ufeff${text}`, 'utf16le'))).properties.x!.values,
    ).toEqual(['é']);
    expect(faultsOf(withBytes(Buffer.from(text, 'latin1')))).toEqual([
      '_d.yaml: Line 2 is not valid UTF-8. Save it as UTF-8.',
    ]);
  });

  test('a damaged archive is read or refused', async () => {
    const members = membersOf(smallDictionary());
    const packed = await tarGz(members);
    const archives = fc.constantFrom(packed, gunzipSync(packed), zip(members));
    await fc.assert(
      fc.asyncProperty(
        archives,
        fc.nat(),
        fc.option(fc.nat(255), { freq: 2 }),
        async (archive, position, byte) => {
          const at = position % archive.length;
          const damaged =
            byte === null ? archive.subarray(0, at) : Buffer.from(archive).fill(byte, at, at + 1);
          await readArchive(damaged, 200).catch((error) => expect(error).toBeInstanceOf(Refusal));
        },
      ),
    );
  });
});

describe('versions', () => {
  const twin = link('twins', 'subject', 'twins_of');
  const group = (...subgroup) => ({ links: [{ required: true, subgroup }] });
  const x = (schema) => ({ properties: { x: schema } });
  const number = { type: 'number', maximum: 5 };

  test.each([
    ['a value', x({ enum: ['a'] }), x({ enum: ['b', 'a', 1] }), true, false],
    ['a property', {}, x(number), true, false],
    ['a required property', {}, { ...x(number), required: ['submitter_id', 'x'] }, false, false],
    ['a wider bound', x(number), x({ ...number, maximum: 6 }), true, false],
    ['null', x(number), x({ oneOf: [number, { type: 'null' }] }), true, false],
    [
      'advice',
      x(number),
      { ...x({ ...number, description: 'New' }), deprecated: ['x'], title: 'T' },
      true,
      true,
    ],
    ['a link', { links: [toProject] }, { links: [toProject, twin] }, true, false],
    ['a required link', { links: [] }, { links: [{ ...twin, required: true }] }, false, false],
    ['a choice in a group', group(toProject), group(twin, toProject), true, false],
    ['a required group', { links: [] }, group(twin), false, false],
    ['a key', x(number), { ...x(number), uniqueKeys: [['submitter_id'], ['x']] }, false, false],
  ])('whether adding %s, or undoing that, only adds', (_, first, second, forward, back) => {
    const [a, b] = [first, second].map((subject) => compile(smallDictionary(subject)).dictionary);
    expect([onlyAdds(a!, b!), onlyAdds(b!, a!)]).toEqual([forward, back]);
  });

  test('a type only adds, and a change of dialect does not', () => {
    const before = compile(smallDictionary()).dictionary;
    const visit = {
      id: 'visit',
      links: [link('subjects', 'subject', 'visits', { required: true })],
    };
    expect(onlyAdds(before, compile(smallDictionary({}, { 'visit.yaml': visit })).dictionary)).toBe(
      true,
    );
    expect(onlyAdds(before, compile(smallDictionary(), 'gen3').dictionary)).toBe(false);
  });
});
