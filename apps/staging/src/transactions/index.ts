import type { Feature } from '#platform';
import { DryRunsController } from '../api/gdc/dry-runs.controller.js';
import { InternalTransactionsController } from './internal.controller.js';
import { QueuedTransactions } from './queued-transactions.js';
import { RecordGuards } from './record-guards.js';
import { TransactionRunner } from './transaction-runner.js';
import { TransactionsService } from './transactions.service.js';

export const transactions: Feature = {
  controllers: [InternalTransactionsController, DryRunsController],
  providers: [TransactionRunner, TransactionsService, QueuedTransactions, RecordGuards],
};
