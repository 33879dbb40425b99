import { runService } from '#platform';
import { search } from './index.js';

await runService(search);
