import { runProcess, startService } from '#platform';
import { staging } from './index.js';

await runProcess(() => startService(staging, process.env));
