import { runProcess, startService } from '#platform';
import { search } from './index.js';

await runProcess(() => startService(search, process.env));
