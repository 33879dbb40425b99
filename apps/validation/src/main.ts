import { runProcess, startService } from '#platform';
import { validation } from './index.js';

await runProcess(() => startService(validation, process.env));
