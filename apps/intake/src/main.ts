import { runService } from '#platform';
import { intake } from './index.js';

await runService(intake);
