import { runProcess, startService } from '#platform';
import { intake } from './index.js';

await runProcess(() => startService(intake, process.env));
