import { Refusal } from '#contracts';
import type { ProjectState, ProjectStatus } from '#contracts';
import type { ProjectTransaction } from '#platform';
import { STATE_WORDS } from './transitions.js';

export interface Life {
  state: ProjectState;
  releasable: boolean;
  /** Whether the next release shows mutations. */
  openMutations: boolean;
  /** The records that were live in this commit are submitted. 0 before the first submit. */
  submittedCommit: number;
  /** The newest. */
  release?: { number: number; name: string; commit: number; openMutations: boolean };
}

/** A row of `ledgers` as a `ProjectStatus`. */
export const AS_STATUS = `json_build_object('state', ledgers.state, 'releasable', releasable,
  'released', EXISTS (SELECT FROM releases WHERE project_id = ledgers.project_id))`;

const UNTOUCHED: Life = {
  state: 'open',
  releasable: false,
  openMutations: false,
  submittedCommit: 0,
};

/** It changes only under the ledger's lock. */
export async function readLife(tx: ProjectTransaction): Promise<Life> {
  const [life] = await tx.rows<Life>(
    `SELECT state, releasable, open_mutations AS "openMutations", submitted_commit AS "submittedCommit", (
       SELECT json_build_object('number', number, 'name', name, 'commit', commit, 'openMutations', open_mutations)
       FROM releases WHERE project_id = $1 ORDER BY number DESC LIMIT 1) AS release
     FROM ledgers WHERE project_id = $1`,
    [tx.projectId],
  );
  return life ? { ...life, release: life.release ?? undefined } : UNTOUCHED;
}

export async function readStatus(tx: ProjectTransaction): Promise<ProjectStatus> {
  const { state, releasable, release } = await readLife(tx);
  return { state, releasable, released: release !== undefined };
}

/** Why nothing can be written, unless the project is open. */
export function lockReason(state: ProjectState): string | undefined {
  if (state === 'open') return undefined;
  return `The project is ${STATE_WORDS[state]}, so it takes no changes until a steward opens or releases it.`;
}

/** The answer holds for as long as the caller has the ledger's lock. */
export async function requireOpen(tx: ProjectTransaction): Promise<void> {
  refuseUnlessOpen(await readLife(tx));
}

export function refuseUnlessOpen({ state }: Pick<Life, 'state'>): void {
  const reason = lockReason(state);
  if (reason) throw new Refusal('invalid', 'project_locked', reason);
}
