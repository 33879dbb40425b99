import fc from 'fast-check';
import { compilePattern } from '#dictionary';
import { translatePattern } from './python-pattern.js';

const translated = (python): any => translatePattern(python);

test.each([
  ['^a{,2}$', ['', 'aa', 'aa\n'], ['aaa', 'a{,2}', 'a\n\n']],
  ['^a{,}b{x}$', ['aaab{x}'], ['aaab']],
  ['(?P<year>\\d{4})\\Z', ['in 2020', '٢٠٢٠'], ['2020\n', '202']],
  ['^\\w+$', ['Müller_1'], ['a b', 'a-b']],
  ['(?a)^\\w+$', ['Muller'], ['Müller']],
  ['^[^\\W_]+\\s\\S$', ['é1\u00a0-'], ['_ a', 'a  ']],
  ['^[\\s\\S]+$', ['a \n€\t-'], ['']],
  ['^[]$[:x{,2}]+$', [']$[:{,2}'], ['0', 'n']],
  ['\\$\\u00e9\\é(?#note)\\101', ['$ééA'], ['éé']],
  ['(?ix) ^a \\  [ b] # note\n c', ['A Bc', 'a  c'], ['abc']],
  ['(?m)^a$', ['b\na\nc'], ['ba']],
])('%j matches as it does in Python', (python, matching, others) => {
  const matches = compilePattern(translated(python).pattern);
  expect([...matching, ...others].filter(matches)).toEqual(matching);
});

test.each([
  ['a(?=b)', 'lookahead'],
  ['(?<!a)b', 'lookbehind'],
  ['(a)\\1', 'backreference'],
  ['(?P<x>a)(?P=x)', 'backreference'],
  ['(a)?(?(1)b)', 'conditional'],
  ['a++', 'possessive'],
  ['\\N{BULLET}', 'escape'],
  ['(a', 'missing closing )'],
  ['[a', 'missing closing ]'],
  ['(.{1,30}){1,30}', 'the limit is 1000'],
  ['a'.repeat(2001), 'longer than'],
])('pattern %# is refused', (python, reason) => {
  expect(translated(python).problem).toContain(reason);
});

test('a pattern that backtracks for ever in Python answers', () => {
  expect(compilePattern(translated('^(a+)+$').pattern)(`${'a'.repeat(9000)}!`)).toBe(false);
});

test('any text is either refused or made into a pattern that runs', () => {
  const unit = fc.constantFrom(...'\\[](){}?*+^$|,.-#<>=!:PaxuwWSZ01 \né😀', '(?', '(?x)');
  fc.assert(
    fc.property(fc.string({ unit }), (python) => {
      const { pattern, problem } = translated(python);
      expect(typeof (problem ?? compilePattern(pattern)('a'))).toBe(problem ? 'string' : 'boolean');
    }),
    { numRuns: 1000 },
  );
});
