import { logFatal, runProcess } from '#platform';
import { startGateway } from './index.js';

await runProcess(() => startGateway(process.env), logFatal);
