import { retryPause } from './delivery-rules.js';

const limits = { messageAttempts: 3, outageSeconds: 900 };

test.each([
  [{ faults: 1, outages: 0, seconds: 0 }, false, 200],
  [{ faults: 2, outages: 500, seconds: 899 }, false, 600],
  [{ faults: 3, outages: 0, seconds: 1 }, false, undefined],
  [{ faults: 2, outages: 500, seconds: 899 }, true, 3000],
  [{ faults: 0, outages: 500, seconds: 900 }, true, undefined],
  // A commit can itself take longer than the limit.
  [{ faults: 0, outages: 1, seconds: 5000 }, true, 200],
])('after %j, the last being an outage: %s, the pause is %s', (failures, isOutage, pause) => {
  expect(retryPause(failures, isOutage, limits)).toBe(pause);
});
