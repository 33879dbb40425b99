import { dataOf } from '#client';
import type { Session } from '../session.js';
import { untilClosed } from './commit.js';
import { numbered, staged } from './project-state.js';

/** Discards one submission, or else all that is staged. */
export async function reject(
  session: Session,
  project: string,
  submission?: number,
): Promise<void> {
  const client = await session.client();
  if (submission !== undefined) {
    const params = { path: { project, submission } };
    const { id } = await dataOf(
      client.api.DELETE('/api/v1/projects/{project}/submissions/{submission}', { params }),
    );
    await untilClosed(session, project, id, 'Rejecting');
    return session.out.result({ rejected: [submission] }, [`Rejected submission ${submission}.`]);
  }
  const waiting = await staged(client, project);
  if (waiting.length === 0) return session.out.result({ rejected: [] }, ['Nothing is staged.']);
  const params = { path: { project } };
  const { id } = await dataOf(client.api.POST('/api/v1/projects/{project}/reject', { params }));
  await untilClosed(session, project, id, 'Rejecting');
  const rejected = waiting.map(({ number }) => number);
  session.out.result({ rejected }, [`Rejected ${numbered(waiting)}.`]);
}
