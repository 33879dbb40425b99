import { runSite } from './run-site.js';
import { startEmbedded } from './start-embedded.js';

await runSite(process.env, startEmbedded);
