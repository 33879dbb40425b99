import { removeData } from './launch.mjs';

export default async function stopSharedSites() {
  for (const { site, settings } of globalThis.sharedSites.splice(0)) {
    const code = await site.stop();
    removeData(settings);
    const faults = site
      .output()
      .split('\n')
      .filter((line) => /"context":"(Http|Consumers|Lifetime)"/.test(line));
    if (code !== 0 || faults.length > 0)
      throw new Error(`The site ended with code ${code}:\n${faults.join('\n')}`);
  }
}
