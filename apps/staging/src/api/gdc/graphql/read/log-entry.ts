import type { Intent, LifeAction, TransactionState } from '#contracts';
import type { ReadableProject } from './scope.js';

export const ROLE_OF: Record<Intent | LifeAction, string> = {
  create: 'create',
  upsert: 'update',
  patch: 'update',
  clear: 'update',
  delete: 'delete',
  review: 'review',
  open: 'open',
  submit: 'submit',
  release: 'release',
};

export function typeOfRole(role: string): string {
  return role === 'create' || role === 'update' ? 'upload' : role;
}

export interface LogRow {
  id: number;
  intent: Intent | LifeAction;
  state: TransactionState;
  dry_run: boolean;
  closed: boolean;
  committable: boolean;
  committed_by: number | null;
  commit_number: number | null;
  submitted_by: string;
  received_at: Date;
}

/** A transaction without its documents and its outcome, which are read only when asked for. */
export interface LogEntry extends LogRow {
  owner: ReadableProject;
}
