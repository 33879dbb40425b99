import { z } from 'zod';
import { LOAD_MODES } from './upload.js';

// Messages carry references and counts, never record values.

const count = z.int().nonnegative();
const serial = z.int().positive();

/** Small jobs have topics and consumers of their own, so they never queue behind large ones. */
export const LANES = ['quick', 'bulk'] as const;
export type Lane = (typeof LANES)[number];

export const COMMIT_MODES = ['update', 'replace'] as const;
export type CommitMode = (typeof COMMIT_MODES)[number];

const chunkReference = z.object({
  project: serial,
  submission: serial,
  chunk: count,
  /** How often an admin has had the submission's lost chunks checked again. */
  attempt: count.default(0),
  operations: serial,
  /** The submission's folder in the object store. */
  folder: z.string(),
});
export type ChunkReference = z.infer<typeof chunkReference>;

export const chunkReceived = chunkReference.extend({
  lane: z.enum(LANES),
  /** The dictionary's content hash. */
  dictionary: z.string(),
  received_at: z.iso.datetime(),
});
export type ChunkReceived = z.infer<typeof chunkReceived>;

const chunkCounts = z.object({ puts: count, deletes: count, errors: count, warnings: count });
export type ChunkCounts = z.infer<typeof chunkCounts>;

export const chunkOutcome = chunkReference.extend({
  /** Null when the chunk could not be processed at all. */
  counts: chunkCounts.nullable(),
});
export type ChunkOutcome = z.infer<typeof chunkOutcome>;

/** Has the ledger check the records against each other, and commit all of them or none. */
const atomicRequest = z.object({
  /** The hashes of the dictionaries that the submissions were checked against. */
  dictionaries: z.array(z.string()),
  /** Of a file set. Its one dictionary becomes the project's. */
  load: z.enum(LOAD_MODES).optional(),
  /** Every submission came from a steward. */
  steward: z.boolean(),
});
export type AtomicRequest = z.infer<typeof atomicRequest>;

export const changesetRequested = z.object({
  project: serial,
  lane: z.enum(LANES),
  changeset: z.uuid(),
  action: z.enum([...COMMIT_MODES, 'discard']),
  allow_empty: z.boolean(),
  submissions: z.array(z.tuple([serial, serial])),
  requested_by: z.string(),
  /** The entry of the transaction log that the one submission is for. Its action is `discard`. */
  transaction: serial.optional(),
  /** With the action `discard` it is a dry run, which makes the checks and keeps nothing. */
  atomic: atomicRequest.optional(),
});
export type ChangesetRequested = z.infer<typeof changesetRequested>;

export const changesetFinished = z.object({
  project: serial,
  changeset: z.uuid(),
  failure: z
    .enum([
      'processing_failed',
      'empty_replace',
      'invalid_records',
      'dictionary_changed',
      'too_large',
      'project_locked',
      'submitted_records',
    ])
    .nullable(),
  /** How many findings the checks across records made. The ledger holds them. */
  findings: count.optional(),
  commit: z.object({ number: serial, live_records: count }).nullable(),
});
export type ChangesetFinished = z.infer<typeof changesetFinished>;

export const commitMade = z.object({
  project: serial.describe("The project's integer id."),
  number: serial.describe('Counts from 1 within the project, with no gaps.'),
  created: count,
  updated: count,
  deleted: count,
  committed_at: z.iso.datetime().optional(),
});
export type CommitMade = z.infer<typeof commitMade>;

export const deadLetter = z.object({
  /** Tells a repeat from a new failure of the same message. */
  id: z.uuid().optional(),
  topic: z.string(),
  consumer: z.string(),
  payload: z.unknown(),
  error: z.string(),
});
export type DeadLetter = z.infer<typeof deadLetter>;
