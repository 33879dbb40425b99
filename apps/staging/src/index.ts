import { Outbox, ServiceSettings } from '#platform';
import type { ServiceDefinition } from '#platform';
import { ChangesetEntity, StagedChunkEntity } from './changesets/changeset.entity.js';
import { ChangesetsConsumer } from './changesets/changesets.consumer.js';
import { ChunksConsumer } from './changesets/chunks.consumer.js';
import { CommitEntity } from './commits/commit.entity.js';
import { CommitsController } from './commits/commits.controller.js';
import { CommitsService } from './commits/commits.service.js';
import { BundledDictionaries } from './dictionaries/bundled-dictionaries.js';
import { CodeListsController } from './dictionaries/code-lists.controller.js';
import { DictionariesController } from './dictionaries/dictionaries.controller.js';
import { DictionaryEntity, LedgerEntity } from './dictionaries/dictionary.entity.js';
import { DictionaryRegistry } from './dictionaries/dictionary-registry.js';
import { DictionaryStore } from './dictionaries/dictionary-store.js';
import { InternalController } from './internal.controller.js';
import { CreateLedger1797724800002 } from './migrations/create-ledger.js';
import { ChangeFeed } from './records/change-feed.js';
import { RecordsController } from './records/records.controller.js';
import { RecordsService } from './records/records.service.js';

export const staging: ServiceDefinition = {
  name: 'staging',
  settings: ServiceSettings,
  uses: ['messages', 'objects'],
  schema: {
    entities: [DictionaryEntity, LedgerEntity, StagedChunkEntity, ChangesetEntity, CommitEntity],
    migrations: [CreateLedger1797724800002],
  },
  controllers: [
    RecordsController,
    CommitsController,
    DictionariesController,
    CodeListsController,
    InternalController,
  ],
  providers: [
    Outbox,
    DictionaryStore,
    DictionaryRegistry,
    BundledDictionaries,
    ChunksConsumer,
    ChangesetsConsumer,
    CommitsService,
    RecordsService,
    ChangeFeed,
  ],
};
