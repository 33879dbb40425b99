import { runSite } from '#apps/launcher';
import { startCluster } from './start-cluster.js';

// A folder of its own, since messages that wait in Kafka would not reach an embedded site.
await runSite({ ACCESSION_DATA_DIR: '.accession-kafka', ...process.env }, startCluster);
