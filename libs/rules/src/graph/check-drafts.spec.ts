import { toOperations } from '#contracts';
import { checkExactValue } from '../exact-values.js';
import { PatternMatcher } from '../pattern-matcher.js';
import { Suggester } from '../suggester.js';
import { checkDrafts, checkDraftsIfQuick } from './check-drafts.js';

const dictionary: any = {
  graph: { dialect: 'gdc' },
  code_lists: {},
  types: {
    visit: {
      key: [],
      properties: {
        day: { type: 'integer' },
        reason: { type: 'string', pattern: '^(a+)+$' },
        drug: {
          type: 'string',
          values: Array.from({ length: 4000 }, (_, index) => `drug ${index}`),
        },
      },
    },
  },
};

const visits = (...all) =>
  toOperations(all.map((properties) => ({ op: 'put', type: 'visit', properties })));
const codesOf = (operations) =>
  checkDrafts(dictionary, operations).findings.map(({ code }) => code);

test('past its budget, a chunk keeps only the first error of each record', () => {
  const unknown = Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [`${'x'.repeat(200)}${index}`, 1]),
  );
  const { findings, counts } = checkDrafts(dictionary, visits(...Array(1000).fill(unknown)));
  const of = (wanted) => findings.filter(({ position }) => position === wanted);
  expect([of(0).length, of(999).length, counts.puts]).toEqual([20, 1, 0]);
  expect(of(999)[0].message).toContain('its other faults');
});

test('a quick check gives what a full one does, or nothing', () => {
  const little = visits({ drug: 'drgu 1', reason: 'ab' });
  expect(checkDraftsIfQuick(dictionary, little)).toEqual(checkDrafts(dictionary, little));
  expect(
    checkDraftsIfQuick(dictionary, visits({ drug: 'x' }, { drug: 'y' }, { drug: 'z' })),
  ).toBeUndefined();
  expect(checkDraftsIfQuick(dictionary, visits({ reason: 'a'.repeat(5000) }))).toBeUndefined();
});

test('a pattern that would backtrack for ever is matched, within bounds that fail a value and never pass it', () => {
  const texts = ['a'.repeat(9000), `${'a'.repeat(9000)}!`, 'a'.repeat(10_001)];
  expect(codesOf(visits(...texts.map((reason) => ({ reason }))))).toEqual([
    'pattern_mismatch',
    'too_long',
  ]);
  const spent = {
    receivedAt: 0,
    suggester: new Suggester(),
    exact: { patterns: new PatternMatcher(0) },
  };
  expect(checkExactValue('a', dictionary.types.visit.properties.reason, spent)).toMatchObject({
    code: 'too_slow',
  });
});
