import type { ChunkReceived, Lane } from '#contracts';
import type { SubmissionEntity } from './submission.entity.js';

/** The messages that ask for each of a submission's chunks to be checked. */
export function chunkMessages(submission: SubmissionEntity, lane: Lane): ChunkReceived[] {
  const { operations, chunkSize } = submission;
  return Array.from({ length: Math.ceil(operations / chunkSize) }, (_, chunk) => ({
    project: submission.projectId,
    submission: submission.number,
    chunk,
    operations: Math.min(chunkSize, operations - chunk * chunkSize),
    folder: submission.folder,
    lane,
    dictionary: submission.dictionaryHash,
    received_at: submission.receivedAt.toISOString(),
  }));
}
