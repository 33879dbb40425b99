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
      rules: [
        { rule: 'required', property: 'reason', when: { present: 'day' }, because: 'with a day' },
      ],
    },
  },
};

const visits = (...all) =>
  toOperations(all.map((properties) => ({ op: 'put', type: 'visit', properties })));
const codesOf = (operations) =>
  checkDrafts(dictionary, operations).findings.map(({ code }) => code);

test("a type's rules hold for a whole record, and not for a patch", () => {
  const [visit] = visits({ day: 1 });
  expect(codesOf([visit])).toEqual(['required']);
  expect(codesOf([{ ...visit, layout: { ...visit.layout, partial: true } }])).toEqual([]);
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
