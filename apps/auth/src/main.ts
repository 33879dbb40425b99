import { runProcess, startService } from '#platform';
import { auth } from './index.js';

await runProcess(() => startService(auth, process.env));
