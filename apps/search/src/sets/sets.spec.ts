import { checkDraft, makeRoom } from './holding-rules.js';
import { withMembers } from './references.js';
import { nameKey } from './saved-set.js';

const naming = (...values): any => ({ op: 'in', field: 'id', values });
const holding = (id, more = {}): any => ({ id, kind: 'set', uses: [], ...more });
const draft = (more = {}): any => ({ id: 'new', kind: 'set', ...more });

describe('withMembers', () => {
  const members = new Map([
    ['a', ['1', '2']],
    ['b', ['2', 'x*']],
    ['none', []],
  ]);

  test('joins sets and plain values, and takes no member for a pattern', () => {
    const filter = naming('set_id:a', 'y*', 'set_id:b');
    expect(withMembers(filter, members, 4)).toEqual(naming('y*', '1', '2', 'x\\*'));
    expect(() => withMembers(filter, members, 3)).toThrow('limit of 3 values');
  });

  test('keeps the condition of an empty set', () => {
    expect(withMembers(naming('set_id:none'), members, 1)).toEqual(naming());
  });

  test('refuses a set as a bound', () => {
    expect(() => withMembers({ ...naming('set_id:a'), op: '<' }, members, 9)).toThrow('bound');
  });
});

test('names are the same in any letter case and any Unicode form', () => {
  expect(nameKey(' STRASSE É')).toBe(nameKey('Straße e\u0301'));
  expect(nameKey('\ud800')).toBe(nameKey('\ufffd'));
});

test.each(
  [
    ['set_id:c', 'depend on itself'],
    ['set_id:theirs', 'only your own'],
    ['x'.repeat(2 ** 20), 'limited to'],
  ].map(([value, message]) => [message, value]),
)('a dynamic cohort is refused with "%s"', (message, value) => {
  const holdings = [holding('a'), holding('b', { uses: ['a'] }), holding('c', { uses: ['b'] })];
  const cohort = draft({ id: 'a', kind: 'dynamic', name: 'A', filter: naming(value) });
  expect(() => checkDraft(cohort, holdings)).toThrow(message);
});

test('a cohort of genes is shared only when it is limited to that project', () => {
  const genes = draft({ kind: 'frozen', name: 'G', type: 'gene', sharedWith: 'A-B' });
  expect(() => checkDraft(genes, [])).toThrow('could tell of other projects');
  expect(() => checkDraft({ ...genes, projects: ['A-B'] }, [])).not.toThrow();
});

describe('makeRoom', () => {
  const holdings = [
    holding('used', { temporary: true, stale: true }),
    holding('stale', { temporary: true, stale: true }),
    holding('fresh', { temporary: true }),
    holding('kept', { stale: true }),
    holding('cohort', { kind: 'dynamic', uses: ['used'] }),
  ];

  test('drops stale temporary sets, and fresh ones only at the limit', () => {
    expect(makeRoom(draft(), holdings, 4)).toEqual(['stale']);
    expect(makeRoom(draft(), holdings, 3)).toEqual(['stale', 'fresh']);
  });

  test('refuses a new one when too few can go, but never a change', () => {
    expect(() => makeRoom(draft(), holdings, 2)).toThrow('limit of 2 sets');
    expect(() => makeRoom(draft({ kind: 'frozen' }), holdings, 1)).toThrow('limit of 1 cohorts');
    expect(makeRoom(draft({ id: 'kept' }), holdings, 1)).toEqual([]);
  });
});
