import { randomInt } from 'node:crypto';
import { listenError } from '#apps/launcher';

let next = randomInt(5000, 9000);

/**
 * A pod's port lies unused while the stores start, so it comes from below the ranges of other
 * suites. Otherwise one of their services could take it, and answer the probes.
 */
export async function podPort() {
  for (;;) {
    const port = next++;
    if (!(await listenError(port, '127.0.0.1'))) return port;
  }
}
