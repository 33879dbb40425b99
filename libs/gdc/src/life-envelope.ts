import type { Dialect, LifeAction, Project, TransactionOutcome } from '#contracts';
import { PROJECT_TYPE } from '#dictionary';
import { envelopeOf } from './envelope.js';
import type { Envelope } from './envelope.js';
import { projectUuid } from './root-records.js';

export interface LifeRequest {
  project: Project;
  action: LifeAction;
  dryRun: boolean;
  dialect: Dialect;
}

interface Taken {
  transaction: number;
  submitted: number;
  /** The name of the newest. */
  release?: string;
}

export type LifeEnvelope = Envelope & { submitted_entity_count?: number; release?: string };

/** The reply to review, open, submit or release. Its one entity is the project. */
export function lifeEnvelope(request: LifeRequest, taken: Taken): LifeEnvelope {
  const { project, action, dryRun } = request;
  const { submitted, release } = taken;
  const { code } = project;
  const record = { type: PROJECT_TYPE, id: projectUuid(code), keys: [{ code }], cases: [] };
  const envelope = envelopeFor(request, taken.transaction, {
    records: [{ ...record, action: 'update' }],
    errors: [],
  });
  const messages: Record<LifeAction, string> = {
    review: 'The project is in review, and locked.',
    open: 'The project is open.',
    submit: `Successfully submitted ${submitted} entities.`,
    release: `Successfully released the project as ${release}.`,
  };
  return {
    ...envelope,
    message: dryRun ? envelope.message : messages[action],
    submitted_entity_count: submitting(action) ? submitted : undefined,
    release: action === 'release' ? release : undefined,
  };
}

/** For a submit or a release that the project's records stand in the way of. */
export function blockedEnvelope(
  request: LifeRequest,
  message: string,
  errors: string[],
): LifeEnvelope {
  const envelope = envelopeFor(request, null, { records: [], errors });
  return { ...envelope, message, submitted_entity_count: 0 };
}

function submitting(action: LifeAction): boolean {
  return action === 'submit' || action === 'release';
}

function envelopeFor(
  { project, dryRun, dialect }: LifeRequest,
  id: number | null,
  outcome: Omit<TransactionOutcome, 'cases'>,
): Envelope {
  const sources = [{ name: null, operations: outcome.records.length }];
  return envelopeOf(
    {
      id,
      state: id === null ? 'FAILED' : 'SUCCEEDED',
      request: { intent: 'upsert', dryRun, dialect, bulk: false, sources },
      outcome: { ...outcome, cases: [] },
    },
    project.project_id,
  );
}
