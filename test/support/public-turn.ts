import { mkdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { eventually, ok, sharedAdmin } from './client.js';

/**
 * What is released on the shared site shows in every search that names no project. So a spec that
 * releases, or that counts on nothing being released, has the public to itself while it runs.
 * Call it before the spec's own hooks, and suspend what was released before it ends.
 */
export function hasThePublicToItself() {
  const lock = join(process.env[`TEST_FOLDER_${globalThis.wayToRun}`]!, 'public-turn');
  let isHeld = false;
  beforeAll(async () => {
    while (!isHeld) {
      try {
        mkdirSync(lock);
        isHeld = true;
      } catch (error: any) {
        if (error.code !== 'EEXIST') throw error;
        await setTimeout(100);
      }
    }
    // A suspension takes a moment to reach search.
    const { anonymous } = await sharedAdmin();
    await eventually(async () =>
      expect((await ok(anonymous.get('/api/v1/search/quick?q=any'))).commits).toEqual({}),
    );
  });
  afterAll(() => isHeld && rmdirSync(lock));
}
