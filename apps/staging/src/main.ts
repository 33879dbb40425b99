import { runService } from '#platform';
import { staging } from './index.js';

await runService(staging);
