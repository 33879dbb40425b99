import fc from 'fast-check';
import { GraphQLSchema, validateSchema } from 'graphql';
import { Refusal } from '#contracts';
import type { Dictionary } from '#dictionary';
import { StagingSettings } from '../../../staging-settings.js';
import { planQuery } from './query/plan-query.js';
import { namedProjects, readRequest } from './query/read-request.js';
import { routeBetween } from './read/routes.js';
import { buildSchema } from './schema/build-schema.js';

/** Each type, with the types that it links to. */
function dictionaryOf(parents: Record<string, string[]>, properties = {}): Dictionary {
  const types = Object.entries(parents).map(([type, targets]) => {
    const links = targets.map((target) => [
      `${target}s`,
      { target, backref: `${type}s`, multiplicity: 'many_to_one' },
    ]);
    return [type, { key: [], category: 'data_file', properties, links: Object.fromEntries(links) }];
  });
  return { name: 'test', version: '1.0.0', code_lists: {}, types: Object.fromEntries(types) };
}

const GRAPH = {
  program: [],
  project: ['program'],
  center: [],
  case: ['project'],
  study: ['project'],
  diagnosis: ['case'],
  sample: ['case'],
  aliquot: ['sample', 'center'],
  shipment: ['center'],
};

test('any names that dictionaries can hold give a valid schema, with every type in it', () => {
  const name = fc.oneof(
    fc.constantFrom(
      'Query',
      'Query_',
      'Node',
      'ID',
      'node',
      'viewer',
      'transaction_log',
      'id',
      'not',
    ),
    fc.constantFrom('first', 'category', 'TransactionLog', 'NotPropertiesInput_a', 'link'),
    fc.stringMatching(/^a[-_a]{0,2}$/),
  );
  const property = fc.record({ type: fc.constantFrom('string', 'integer', 'boolean', 'any') });
  const dictionary = fc
    .tuple(fc.uniqueArray(name, { minLength: 1, maxLength: 5 }), fc.dictionary(name, property))
    .map(([types, properties]) =>
      dictionaryOf(
        Object.fromEntries(types.map((type, at) => [type, types.slice(0, at)])),
        properties,
      ),
    );
  fc.assert(
    fc.property(fc.array(dictionary, { minLength: 1, maxLength: 3 }), (dictionaries) => {
      const { schema } = buildSchema(dictionaries, dictionaries.slice(2));
      expect(
        validateSchema(new GraphQLSchema({ ...schema.toConfig(), assumeValid: false })),
      ).toEqual([]);
      const types = new Set(dictionaries.flatMap((each) => Object.keys(each.types)));
      expect(Object.keys(schema.getQueryType()!.getFields())).toHaveLength(2 * types.size + 6);
    }),
    { numRuns: 40 },
  );
});

test('a damaged query is planned or refused, and nothing else', () => {
  const { schema } = buildSchema([dictionaryOf(GRAPH, { size: { type: 'integer' } })]);
  const tokens = `query Q ( $v : [String] = "x" , $b : Boolean ) {
    a : case ( project_id : $v first : 1 not : { size : 1 } with_path_to : { type : "sample" size : $v } )
      @skip ( if : false ) { ...F samples ( with_links : "cases" created_after : "2026-01-01" ) { id } }
    node ( of_type : $v ) { __typename ... on case { size } } viewer { _case_count ( ids : $b ) }
    transaction_log ( last : 1 ) { snapshots { id } } __type ( name : "case" ) { name }
  } fragment F on Node { id }`.split(/\s+/);
  const place = fc.nat(tokens.length - 1);
  const token = fc.constantFrom(...tokens, '', 'null', '[]', '-1', '{}', '"\\u0000"');
  const limits = new StagingSettings();
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(
      fc.array(fc.tuple(place, token), { maxLength: 2 }),
      fc.jsonValue(),
      fc.boolean(),
      (edits, v, given) => {
        const query = edits.reduce((all, [at, text]) => all.with(at, text), tokens).join(' ');
        try {
          const request = readRequest({ query, variables: given ? { v } : null }, limits);
          namedProjects(request);
          planQuery(schema, request, limits);
          outcomes.add('planned');
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          outcomes.add('refused');
        }
      },
    ),
    { numRuns: 500 },
  );
  expect([...outcomes].sort()).toEqual(['planned', 'refused']);
});

test.each([
  ['aliquot', 'case', { rise: ['sample', 'case'], turn: [], fall: [] }],
  ['case', 'aliquot', { rise: [], turn: [], fall: ['aliquot', 'sample'] }],
  ['aliquot', 'diagnosis', { rise: ['sample', 'case'], turn: ['case'], fall: ['diagnosis'] }],
  ['case', 'study', { rise: [], turn: [], fall: [] }],
  ['aliquot', 'shipment', { rise: [], turn: [], fall: [] }],
])('the route from %s to %s', (from, to, route) => {
  expect(routeBetween(dictionaryOf(GRAPH), from, to)).toEqual(route);
});
