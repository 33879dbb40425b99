import fc from 'fast-check';
import { Refusal } from '#contracts';
import { parseFilter, toWire } from './index.js';

const limits = { maxDepth: 32, maxValues: 1000 };
const scalar = fc.oneof(fc.string(), fc.integer(), fc.boolean());
const condition = (ops, values) =>
  fc.record({ op: fc.constantFrom(...ops), field: fc.string({ minLength: 1 }), values });
const { filter } = fc.letrec<any>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 4 },
    condition(['=', '!=', 'in', 'exclude', 'excludeifany'], fc.array(scalar, { maxLength: 3 })),
    condition(['<', '<=', '>', '>='], fc.tuple(scalar)),
    condition(['is', 'not'], fc.constant([])),
    fc.record({
      op: fc.constantFrom('and', 'or'),
      content: fc.array(tie('filter'), { minLength: 1, maxLength: 3 }),
    }),
  ),
}));

const SDK_NAMES = { in: 'includes', exclude: 'excludes', is: 'missing', not: 'exists' };
const forms = {
  'the API': toWire,
  'JSON text': (each) => JSON.stringify(toWire(each)),
  R: ({ op, content, field, values }) => ({
    op: [op.toUpperCase()],
    content: content?.map(forms.R) ?? { field: [field], value: values },
    isLoggedIn: false,
  }),
  'an Operation': ({ op, content, field, values }) => ({
    operator: SDK_NAMES[op] ?? op,
    field,
    ...(values?.length === 1
      ? { operand: values[0] }
      : { operands: content?.map(forms['an Operation']) ?? values }),
  }),
  'a FilterSet': (each) =>
    each.content
      ? { mode: each.op, root: { ...each.content.map(forms['a FilterSet']) } }
      : forms['an Operation'](each),
};

test.each(Object.keys(forms))('reads back any filter in the form of %s', (form) => {
  fc.assert(
    fc.property(filter, (each) => {
      expect(parseFilter(forms[form](each), limits)).toEqual(each);
    }),
  );
});

test('anything else is refused, or gives a filter that reads back', () => {
  const junk = fc.anything({
    key: fc.constantFrom('op', 'operator', 'mode', 'content', 'root', 'operands', 'field', 'value'),
    values: [fc.constantFrom('and', 'or', '=', '<', 'is', 'constructor', null, NaN), scalar],
  });
  fc.assert(
    fc.property(junk, (given) => {
      let read;
      try {
        read = parseFilter(given, limits);
      } catch (error) {
        return expect(error).toBeInstanceOf(Refusal);
      }
      expect(parseFilter(toWire(read), limits)).toEqual(read);
    }),
    { numRuns: 500 },
  );
});

test.each([undefined, null, '', '{}', { op: 'and', content: [{}] }, { mode: 'and', root: {} }])(
  '%j is no filter',
  (given) => expect(parseFilter(given, limits)).toBeUndefined(),
);

const leaf = (op, value) => ({ op, content: { field: 'a', value } });
const and = (...content) => ({ op: 'and', content });

test.each([
  ['{', 'filters: This is not JSON'],
  [and(leaf('like', 1)), 'filters.content[0].op: Use one of'],
  [leaf('in', [1, null]), 'filters.content.value[1]: Give text'],
  [leaf('<', [1, 2]), 'takes one value'],
  [{ op: 'not', content: [leaf('=', 1)] }, 'negates nothing'],
  [{ op: 'not', content: leaf('=', 1) }, 'negates nothing'],
  [and(and(and(leaf('=', 1)))), 'at most 3 levels'],
  [and(leaf('in', [1, 2]), leaf('in', [3, 4])), 'at most 3 values'],
  [and(...Array(1001).fill(leaf('is', 0))), 'at most 1000 conditions'],
])('says where and why it refuses (%#)', (given, message) => {
  expect(() => parseFilter(given, { maxDepth: 3, maxValues: 3 })).toThrow(message);
});

test.each([
  ['is', 'use "="'],
  ['not', 'use "!="'],
])('a strict reading refuses a value to compare for "%s"', (op, message) => {
  const strict = { ...limits, strict: true };
  const read = { op, field: 'a', values: [] };
  expect(parseFilter(leaf(op, 'Blood'), limits)).toEqual(read);
  expect(() => parseFilter(leaf(op, 'Blood'), strict)).toThrow(message);
  for (const value of [undefined, null, 'MISSING', ['missing'], []])
    expect(parseFilter(leaf(op, value), strict)).toEqual(read);
});
