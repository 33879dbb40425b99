import { z } from 'zod';

export const AUDIT_ACTIONS = [
  'token.issued',
  'token.refused',
  'access.refused',
  'signing_key.rotated',
  'api_key.created',
  'api_key.revoked',
  'program.created',
  'program.updated',
  'program.deleted',
  'project.created',
  'project.updated',
  'project.deleted',
  'project.reviewed',
  'project.opened',
  'project.submitted',
  'project.released',
  'client.created',
  'client.updated',
  'client.revoked',
  'client.secret_rotated',
  'grant.set',
  'grant.withdrawn',
  'dictionary.registered',
  'code_list.imported',
  'coding.imported',
  'capture_kit.registered',
  'genes.imported',
  'xml_mapping.replaced',
  'xml_mapping.reset',
  'subjects.changed',
  'submission.received',
  'submission.withdrawn',
  'transaction.received',
  'transaction.closed',
  'commit.requested',
  'staging.rejected',
  'staging.expired',
  'records.read',
  'file.downloaded',
  'file.link_signed',
  'file.upload_started',
  'file.upload_aborted',
  'file.uploaded',
  'file.deleted',
  'dead_letter.retried',
  'dead_letter.dismissed',
  'index.rebuild_requested',
  'set.created',
  'set.updated',
  'set.deleted',
  'cohort.created',
  'cohort.updated',
  'cohort.deleted',
] as const;

/** What was done. Its details are references and counts, never record values or secrets. */
export interface Deed {
  action: (typeof AUDIT_ACTIONS)[number];
  project?: number;
  details?: Record<string, string | number | boolean | null | undefined>;
}

export const auditEvent = z.object({
  id: z.uuid(),
  at: z.iso.datetime(),
  actor: z.string(),
  address: z.string().nullable(),
  request_id: z.string().nullable(),
  // Any text, so that an older auth takes a newer service's events during an upgrade.
  action: z.string(),
  project: z.int().nullable(),
  details: z.record(z.string(), z.unknown()),
});
export type AuditEvent = z.infer<typeof auditEvent>;
