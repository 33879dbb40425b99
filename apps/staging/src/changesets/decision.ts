import type { ChangesetFinished, LedgerFinding } from '#contracts';
import type { NewCommit } from '../commits/next-commit.js';

/** What the ledger made of a changeset. With neither a commit nor a failure, it is discarded. */
export interface Decision {
  /** Its versions are written, and it is still to be recorded. */
  commit?: NewCommit;
  failure?: NonNullable<ChangesetFinished['failure']>;
  findings?: LedgerFinding[];
}
