import type { Dialect, DocumentMap, Fault, RecordOutcome } from '#contracts';
import { PROJECT_TYPE } from '#dictionary';
import { envelopeOf, projectUuid } from '#gdc';
import type { Envelope } from '#gdc';
import { hasError } from '#rules';

export interface ProjectOutcome {
  program: string;
  /** Undefined where no usable one was given. */
  code?: string;
  isNew: boolean;
  faults: Fault[];
}

/** A project is answered like a PUT of one entity, though the ledger sees no transaction. */
export function projectEnvelope(
  { program, code, isNew, faults }: ProjectOutcome,
  source: DocumentMap,
  dialect: Dialect,
): Envelope {
  const failed = hasError(faults);
  const record: RecordOutcome = {
    type: PROJECT_TYPE,
    id: code ? projectUuid(code) : null,
    action: failed ? null : isNew ? 'create' : 'update',
    keys: code ? [{ code }] : [],
    cases: [],
    faults,
  };
  return envelopeOf(
    {
      id: null,
      state: failed ? 'FAILED' : 'SUCCEEDED',
      request: { intent: 'upsert', dryRun: false, dialect, bulk: false, sources: [source] },
      outcome: { records: [record], cases: [], errors: [] },
    },
    `${program}-${code}`,
  );
}
