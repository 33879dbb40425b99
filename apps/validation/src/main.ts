import { runService } from '#platform';
import { validation } from './index.js';

await runService(validation);
