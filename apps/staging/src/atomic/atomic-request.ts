import type { AtomicRequest, ChangesetRequested } from '#contracts';

export type AtomicChangeset = ChangesetRequested & { atomic: AtomicRequest };

/** Enough to show every cause, and few enough to pass between services in one piece. */
export const MOST_LEDGER_FINDINGS = 10_000;
