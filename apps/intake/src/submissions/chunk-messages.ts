import type { ChunkReceived, Lane } from '#contracts';
import type { ProjectTransaction } from '#platform';
import type { SubmissionEntity } from './submission.entity.js';

/** The messages that ask for each of a submission's chunks to be checked. */
export function chunkMessages(submission: SubmissionEntity, lane: Lane): ChunkReceived[] {
  const { operations, chunkSize, chunkSizes } = submission;
  const sizes =
    chunkSizes ??
    Array.from({ length: Math.ceil(operations / chunkSize) }, (_, chunk) =>
      Math.min(chunkSize, operations - chunk * chunkSize),
    );
  return sizes.map((size, chunk) => chunkMessage(submission, chunk, size, lane));
}

export function chunkMessage(
  submission: SubmissionEntity,
  chunk: number,
  operations: number,
  lane: Lane,
): ChunkReceived {
  return {
    project: submission.projectId,
    submission: submission.number,
    chunk,
    attempt: submission.attempt,
    operations,
    folder: submission.folder,
    lane,
    dictionary: submission.dictionaryHash,
    received_at: submission.receivedAt.toISOString(),
  };
}

export async function unansweredChunks(
  tx: ProjectTransaction,
  submission: SubmissionEntity,
): Promise<ChunkReceived[]> {
  const results = await tx.rows<{ chunk: number }>(
    'SELECT chunk FROM chunk_results WHERE project_id = $1 AND submission = $2',
    [tx.projectId, submission.number],
  );
  const answered = new Set(results.map(({ chunk }) => chunk));
  return chunkMessages(submission, 'bulk').filter(({ chunk }) => !answered.has(chunk));
}
