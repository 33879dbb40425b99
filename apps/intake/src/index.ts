import { Outbox } from '#platform';
import type { ServiceDefinition } from '#platform';
import { ReferenceController } from './api/directory/reference.controller.js';
import { StatusController } from './api/directory/status.controller.js';
import { StatusService } from './api/directory/status.service.js';
import { DirectoryController } from './api/directory/directory.controller.js';
import { TransactionsController } from './api/gdc/transactions.controller.js';
import { ChangesetsController } from './api/v1/changesets.controller.js';
import { DeadLettersController } from './api/v1/dead-letters.controller.js';
import { SubmissionsController } from './api/v1/submissions.controller.js';
import { BacklogGauges } from './backlog/backlog-gauges.js';
import { BacklogLimits } from './backlog/backlog-limits.js';
import { ChangesetQueue } from './changesets/changeset-queue.js';
import { ChangesetEntity } from './changesets/changeset.entity.js';
import { ChangesetsService } from './changesets/changesets.service.js';
import { IdleStagingExpiry } from './changesets/idle-staging-expiry.js';
import { DeadLetterEntity } from './dead-letters/dead-letter.entity.js';
import { DeadLettersService } from './dead-letters/dead-letters.service.js';
import { Retries } from './dead-letters/retries.js';
import { reports } from './reports/index.js';
import { ResultsConsumer } from './results.consumer.js';
import { Resender } from './resender.js';
import { IntakeSettings } from './intake-settings.js';
import { CreateIntake1797724800003 } from './migrations/create-intake.js';
import { QueuedTransactions1797897600003 } from './migrations/queued-transactions.js';
import { RetriesAndTraces1797811200003 } from './migrations/retries-and-traces.js';
import { Uploads1797984000003 } from './migrations/uploads.js';
import { XmlMappings1798156800003 } from './migrations/xml-mappings.js';
import { FindingsReader } from './submissions/findings-reader.js';
import { LeftoverSweep } from './submissions/leftover-sweep.js';
import { ProjectDictionaries } from './submissions/project-dictionaries.js';
import { SubmissionReader } from './submissions/submission-reader.js';
import { SubmissionReceiver } from './submissions/submission-receiver.js';
import { SubmissionEntity } from './submissions/submission.entity.js';
import { TransactionsService } from './transactions/transactions.service.js';
import { Translator } from './translation/translator.js';
import { uploads } from './uploads/index.js';
import { UploadEntity } from './uploads/upload.entity.js';
import { xml } from './xml/index.js';

export const intake: ServiceDefinition = {
  name: 'intake',
  settings: IntakeSettings,
  uses: ['messages', 'objects'],
  schema: {
    entities: [SubmissionEntity, ChangesetEntity, DeadLetterEntity, UploadEntity],
    migrations: [
      CreateIntake1797724800003,
      RetriesAndTraces1797811200003,
      QueuedTransactions1797897600003,
      Uploads1797984000003,
      XmlMappings1798156800003,
    ],
  },
  controllers: [
    SubmissionsController,
    ChangesetsController,
    DeadLettersController,
    DirectoryController,
    StatusController,
    ReferenceController,
    TransactionsController,
    ...uploads.controllers,
    ...reports.controllers,
    ...xml.controllers,
  ],
  providers: [
    Outbox,
    ProjectDictionaries,
    Translator,
    SubmissionReceiver,
    SubmissionReader,
    FindingsReader,
    ChangesetQueue,
    ChangesetsService,
    IdleStagingExpiry,
    ResultsConsumer,
    Resender,
    LeftoverSweep,
    DeadLettersService,
    Retries,
    BacklogGauges,
    BacklogLimits,
    StatusService,
    TransactionsService,
    ...uploads.providers,
    ...reports.providers,
    ...xml.providers,
  ],
};
