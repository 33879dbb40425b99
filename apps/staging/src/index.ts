import { Outbox } from '#platform';
import type { ServiceDefinition } from '#platform';
import { dictionaryApi } from './api/gdc/dictionary/index.js';
import { entitiesApi } from './api/gdc/entities/index.js';
import { graphqlApi } from './api/gdc/graphql/index.js';
import { atomicCommits } from './atomic/index.js';
import { ChangesetEntity, StagedChunkEntity } from './changesets/changeset.entity.js';
import { ChangesetsConsumer } from './changesets/changesets.consumer.js';
import { ChunkRemoval } from './changesets/chunk-removal.js';
import { ChunksConsumer } from './changesets/chunks.consumer.js';
import { CommitRecorder } from './commits/commit-recorder.js';
import { CommitEntity } from './commits/commit.entity.js';
import { CommitsController } from './commits/commits.controller.js';
import { CommitsService } from './commits/commits.service.js';
import { datasets } from './datasets/index.js';
import { BundledDictionaries } from './dictionaries/bundled-dictionaries.js';
import { CodeListsController } from './dictionaries/code-lists.controller.js';
import { DictionariesController } from './dictionaries/dictionaries.controller.js';
import { DictionaryEntity, LedgerEntity } from './dictionaries/dictionary.entity.js';
import { DictionaryRegistry } from './dictionaries/dictionary-registry.js';
import { DictionaryStore } from './dictionaries/dictionary-store.js';
import { downloads } from './downloads/index.js';
import { tableExports } from './exports/index.js';
import { CommitChanges } from './feed/commit-changes.js';
import { CommitFeedController } from './feed/commit-feed.controller.js';
import { CommitFeed } from './feed/commit-feed.js';
import { dataFiles } from './files/index.js';
import { InternalController } from './internal.controller.js';
import { projectLife } from './life/index.js';
import { ChangesetFindings1797984000002 } from './migrations/changeset-findings.js';
import { CommitFeedAndRetries1797811200002 } from './migrations/commit-feed-and-retries.js';
import { CreateLedger1797724800002 } from './migrations/create-ledger.js';
import { DataFiles1798156800012 } from './migrations/data-files.js';
import { DatasetsAndCodings1797984000012 } from './migrations/datasets-and-codings.js';
import { GraphAndTransactions1797897600002 } from './migrations/graph-and-transactions.js';
import { KitsAndPairs1798156800032 } from './migrations/kits-and-pairs.js';
import { ProjectLife1798156800002 } from './migrations/project-life.js';
import { RegisteredSubjects1798156800042 } from './migrations/registered-subjects.js';
import { readiness } from './readiness/index.js';
import { ChangeFeed } from './records/change-feed.js';
import { RecordsController } from './records/records.controller.js';
import { RecordsService } from './records/records.service.js';
import { StagingSettings } from './staging-settings.js';
import { subjects } from './subjects/index.js';
import { transactions } from './transactions/index.js';

const FEATURES = [
  transactions,
  atomicCommits,
  projectLife,
  datasets,
  dataFiles,
  tableExports,
  readiness,
  downloads,
  subjects,
  dictionaryApi,
  entitiesApi,
  graphqlApi,
];

export const staging: ServiceDefinition = {
  name: 'staging',
  settings: StagingSettings,
  uses: ['messages', 'objects'],
  schema: {
    entities: [DictionaryEntity, LedgerEntity, StagedChunkEntity, ChangesetEntity, CommitEntity],
    migrations: [
      CreateLedger1797724800002,
      CommitFeedAndRetries1797811200002,
      GraphAndTransactions1797897600002,
      ChangesetFindings1797984000002,
      DatasetsAndCodings1797984000012,
      ProjectLife1798156800002,
      DataFiles1798156800012,
      RegisteredSubjects1798156800042,
      KitsAndPairs1798156800032,
    ],
  },
  controllers: [
    RecordsController,
    CommitsController,
    CommitFeedController,
    DictionariesController,
    CodeListsController,
    InternalController,
    ...FEATURES.flatMap(({ controllers }) => controllers),
  ],
  providers: [
    Outbox,
    DictionaryStore,
    DictionaryRegistry,
    BundledDictionaries,
    ChunksConsumer,
    ChangesetsConsumer,
    ChunkRemoval,
    CommitRecorder,
    CommitsService,
    CommitFeed,
    CommitChanges,
    RecordsService,
    ChangeFeed,
    ...FEATURES.flatMap(({ providers }) => providers),
  ],
};
