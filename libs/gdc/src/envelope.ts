import type { TransactionEntry, TransactionOutcome, TransactionRequest } from '#contracts';
import { entityReplies } from './entity-replies.js';
import type { EntityReply } from './entity-replies.js';

// Clients test for the words of these messages, so they are the GDC's.
const SUCCESS = 'Transaction successful.';
const DRY_RUN_SUCCESS =
  'Transaction would have been successful. User selected dry run option, transaction aborted, no data written to database.';

export interface Envelope {
  /** The HTTP status, again. */
  code: number;
  success: boolean;
  message: string;
  transaction_id: number | null;
  entities?: EntityReply[];
  entity_error_count: number;
  transactional_error_count: number;
  transactional_errors: { message: string }[];
  created_entity_count?: number;
  updated_entity_count?: number;
  cases_related_to_created_entities_count?: number;
  cases_related_to_updated_entities_count?: number;
  deleted_entity_count?: number;
  dependent_ids?: string;
  document_error_count?: number;
  subtransactions?: { name: string | null; response_json: Envelope }[];
}

export type FinishedTransaction = TransactionEntry & { outcome: TransactionOutcome };

/** What a reply is made from. A project is written outside the ledger, so that has no id. */
interface Reported extends Pick<FinishedTransaction, 'state' | 'outcome'> {
  id: number | null;
  request: Pick<TransactionRequest, 'intent' | 'dryRun' | 'dialect' | 'bulk' | 'sources'>;
}

/** The reply to a transaction. */
export function envelopeOf(transaction: Reported, projectId: string): Envelope {
  const { bulk, sources } = transaction.request;
  const parts = documentEnvelopes(transaction, projectId);
  if (!bulk) return parts[0]!;
  return {
    ...summarise(
      transaction,
      parts.flatMap(({ entities = [] }) => entities),
    ),
    document_error_count: parts.filter((part) => part.entity_error_count > 0).length,
    subtransactions: parts.map((part, index) => ({
      name: sources[index]!.name,
      response_json: part,
    })),
  };
}

/** The reply as far as it concerns each document. */
export function documentEnvelopes(transaction: Reported, projectId: string): Envelope[] {
  const { request, outcome } = transaction;
  const keyedBy = request.intent === 'delete' ? undefined : projectId;
  let end = 0;
  return request.sources.map((source) => {
    const records = outcome.records.slice(end, (end += source.operations));
    const entities = entityReplies(records, outcome.cases, source, keyedBy);
    return { ...summarise(transaction, entities), entities };
  });
}

function summarise(transaction: Reported, entities: EntityReply[]): Envelope {
  const { id, state, request, outcome } = transaction;
  const success = state === 'SUCCEEDED';
  const invalid = entities.filter(({ valid }) => !valid);
  const done = (...actions: EntityReply['action'][]): EntityReply[] =>
    success ? entities.filter(({ action }) => actions.includes(action)) : [];
  const dependents = invalid.flatMap(({ errors }) =>
    errors.flatMap((error) => error.dependents ?? []),
  );
  const counts =
    request.intent === 'delete'
      ? {
          deleted_entity_count: done('delete').length,
          dependent_ids: [...new Set(dependents.map((each) => each.id))].join(','),
        }
      : {
          cases_related_to_created_entities_count: countCases(done('create', 'version')),
          cases_related_to_updated_entities_count: countCases(done('update')),
          created_entity_count: done('create', 'version').length,
          updated_entity_count: done('update').length,
        };
  return {
    code: statusOf(transaction),
    success,
    message: success
      ? successMessage(transaction)
      : failureMessage(invalid.length, outcome.errors.length),
    transaction_id: id,
    ...counts,
    entity_error_count: invalid.length,
    transactional_error_count: outcome.errors.length,
    transactional_errors: outcome.errors.map((message) => ({ message })),
  };
}

function countCases(entities: EntityReply[]): number {
  const cases = new Set<unknown>();
  for (const { related_cases: related } of entities) for (const each of related) cases.add(each);
  return cases.size;
}

function statusOf({ state, request }: Reported): number {
  if (state === 'ERRORED') return 500;
  if (state === 'FAILED') return request.dryRun && request.dialect === 'gen3' ? 200 : 400;
  return request.intent === 'create' && !request.dryRun ? 201 : 200;
}

function successMessage({ request, outcome }: Reported): string {
  if (request.dryRun) return DRY_RUN_SUCCESS;
  return request.intent === 'delete'
    ? `Successfully deleted ${outcome.records.length} entities`
    : SUCCESS;
}

function failureMessage(entities: number, errors: number): string {
  const reasons = [
    entities > 0 && `${entities} invalid ${entities === 1 ? 'entity' : 'entities'}`,
    errors > 0 && `${errors} transactional ${errors === 1 ? 'error' : 'errors'}`,
  ].filter(Boolean);
  return `Transaction aborted due to ${reasons.join(' and ') || 'another of its documents'}.`;
}
