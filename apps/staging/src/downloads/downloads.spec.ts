import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { Refusal } from '#contracts';
import { choose } from './choose.js';
import { DownloadTurns } from './download-turns.js';

/** Each project is a set of: member, suspended, live, released. */
function answer(projects: string[][]) {
  const held = projects.map((has, project) => ({
    id: 'x',
    project,
    live: has.includes('live') ? `live ${project}` : null,
    released: has.includes('released') ? `released ${project}` : null,
  }));
  const standings = projects.map((has, id): any => [
    id,
    {
      project: { id, project_id: `P-${id}`, suspended: has.includes('suspended') },
      isMember: has.includes('member'),
    },
  ]);
  const chosen = choose<string, any>('x', held, new Map(standings));
  return chosen instanceof Refusal ? chosen.code : chosen.version;
}

test.each([
  [['member live released'], 'live 0'],
  [['member released'], 'released 0'],
  [['live released'], 'released 0'],
  [['live'], 'not_found'],
  [['released suspended'], 'not_found'],
  [['live released', 'member live'], 'live 1'],
  [['live released', 'member live suspended'], 'project_suspended'],
  [['member live released', 'member live'], 'ambiguous_id'],
])('an id in %j means %s', (projects, expected) => {
  expect(answer(projects.map((each) => each.split(' ')))).toBe(expected);
});

test("another tenant's unreleased file changes no answer", () => {
  const project = fc.subarray(['member', 'suspended', 'live', 'released']);
  fc.assert(
    fc.property(
      fc.array(project, { maxLength: 3 }),
      fc.subarray(['live', 'suspended']),
      (projects, other) => {
        expect(answer([...projects, other])).toBe(answer(projects));
      },
    ),
  );
});

test('one caller cannot take every place, or queue without end', async () => {
  const turns = new DownloadTurns(4);
  const { promise: read, resolve: finish } = Promise.withResolvers<void>();
  const begun: string[] = [];
  const ask = (caller) => turns.run(caller, () => (begun.push(caller), read));
  const all = [...'aaaabcde'].map(ask);
  await expect(ask('a')).rejects.toThrow('The limit is 4');
  await setImmediate();
  expect(begun.join('')).toBe('abcd');
  finish();
  await Promise.all(all);
  await ask('a');
  expect(begun).toHaveLength(9);
});
