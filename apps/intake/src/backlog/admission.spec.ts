import fc from 'fast-check';
import { reasonToWait } from './admission.js';

const limits = { maxProjectBacklog: 100, maxBacklog: 150 };

test.each([
  [99, 99, 1, undefined],
  [100, 100, 1, expect.stringContaining('its limit is 100')],
  [74, 149, 2, undefined],
  [74, 150, 2, undefined],
  [75, 150, 2, expect.stringContaining('its limit of 150')],
])('with %i of %i among %i projects', (own, total, projects, reason) => {
  expect(reasonToWait({ own, total, projects }, limits)).toEqual(reason);
});

test('a full instance refuses its largest backlog, and never a project that has none', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1 }), (backlogs) => {
      const all = { total: backlogs.reduce((a, b) => a + b), projects: backlogs.length };
      const refused = (own) => reasonToWait({ own, ...all }, limits) !== undefined;
      expect([refused(Math.max(...backlogs)), refused(0)]).toEqual([all.total >= 150, false]);
    }),
  );
});
