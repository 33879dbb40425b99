import { runService } from '#platform';
import { auth } from './index.js';

await runService(auth);
