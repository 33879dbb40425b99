import { Injectable } from '@nestjs/common';
import { MoreThan, MoreThanOrEqual } from 'typeorm';
import type { FindOptionsWhere } from 'typeorm';
import { Refusal, notFound } from '#contracts';
import { parseIsoDate } from '#formats';
import { Authoriser, Database } from '#platform';
import type { Actor, ProjectTransaction } from '#platform';
import { loadFindings } from '../../submissions/findings.js';
import { SubmissionEntity } from '../../submissions/submission.entity.js';
import type { BiobankStatusQuery, OffsetQuery } from './directory-query.js';
import { errorView, summaryView } from './status.dto.js';
import type {
  ErrorPage,
  OffsetPage,
  SubmissionError,
  SubmissionPage,
  SubmissionSummary,
} from './status.dto.js';

const LARGEST_PAGE = 50_000;

@Injectable()
export class StatusService {
  constructor(
    private readonly database: Database,
    private readonly authoriser: Authoriser,
  ) {}

  async summary(actor: Actor, id: number): Promise<SubmissionSummary> {
    return summaryView(await this.readable(actor, id, notFound(`submission ${id}`)));
  }

  ofBiobank(projectId: number, query: BiobankStatusQuery): Promise<SubmissionPage> {
    return this.database.inProject(projectId, async (tx) => {
      const where = { projectId, ...(await periodOf(tx, query)) };
      const total = await tx.manager.countBy(SubmissionEntity, where);
      const repeated = {
        ...(query.since && { since: query.since }),
        n: String(query.n),
        biobankId: String(projectId),
      };
      const page = offsetPage(`/status/biobank/${projectId}`, query, total, repeated);
      const found =
        page.count === 0
          ? []
          : await tx.manager.find(SubmissionEntity, {
              where,
              order: { number: 'DESC' },
              skip: query.offset,
              take: page.count,
            });
      return { ...page, submissions: found.map(summaryView) };
    });
  }

  async errors(actor: Actor, id: number, query: OffsetQuery): Promise<ErrorPage> {
    const unknown = new Refusal('forbidden', 'forbidden', 'You have no submission with this id.');
    const { projectId, number, errors: total } = await this.readable(actor, id, unknown);
    const page = offsetPage(`/status/${id}/error`, query, total);
    const findings = await this.database.inProject(projectId, (tx) =>
      loadFindings(tx, number, { severity: 'error', offset: query.offset, limit: page.count }),
    );
    return { ...page, errors: findings.map((finding) => errorView(finding, projectId)) };
  }

  async error(actor: Actor, id: number, errorId: number): Promise<SubmissionError> {
    const missing = notFound(`error ${errorId} in submission ${id}`);
    const { projectId, number } = await this.readable(actor, id, missing);
    const [finding] = await this.database.inProject(projectId, (tx) =>
      loadFindings(tx, number, { severity: 'error', id: errorId, limit: 1 }),
    );
    if (!finding) throw missing;
    return errorView(finding, projectId);
  }

  /** These routes name no project, so the submission has to be found before the role is checked. */
  private async readable(actor: Actor, id: number, ifMissing: Refusal): Promise<SubmissionEntity> {
    const submission = await this.database.acrossProjects(({ manager }) =>
      manager.findOneBy(SubmissionEntity, { id }),
    );
    if (!submission) throw ifMissing;
    await this.authoriser.requireRole(actor, String(submission.projectId), 'reader');
    return submission;
  }
}

async function periodOf(
  tx: ProjectTransaction,
  { since, n }: BiobankStatusQuery,
): Promise<FindOptionsWhere<SubmissionEntity>> {
  if (since && n > 0)
    throw new Refusal('invalid', 'invalid_request', 'Give either since or n, not both.');
  if (since) {
    // An unescaped plus sign arrives as a space.
    const parsed = parseIsoDate(since.replace(/(:\d\d(?:\.\d+)?) (?=\d\d)/, '$1+'));
    if (!parsed)
      throw new Refusal('invalid', 'invalid_request', 'since must be an ISO 8601 date or time.');
    return { receivedAt: MoreThan(new Date(parsed.instant)) };
  }
  if (n === 0) return {};
  const [nth] = await tx.rows<{ first: number }>(
    `SELECT min(number) AS first FROM submissions WHERE project_id = $1 AND state = 'committed'
     GROUP BY changeset_id ORDER BY first DESC OFFSET $2 LIMIT 1`,
    [tx.projectId, n - 1],
  );
  return { number: MoreThanOrEqual(nth?.first ?? 0) };
}

function offsetPage(
  path: string,
  { offset, limit: wanted }: OffsetQuery,
  total: number,
  repeated: Record<string, string> = {},
): OffsetPage {
  const limit = Math.min(wanted, LARGEST_PAGE);
  if (offset > 0 && offset >= total) {
    throw new Refusal(
      'invalid',
      'invalid_offset',
      `The offset ${offset} is past the end: the total is ${total}.`,
    );
  }
  const link = (to: number): string =>
    `${path}?${new URLSearchParams({ offset: String(to), limit: String(limit), ...repeated }).toString()}`;
  return {
    offset,
    count: Math.min(limit, total - offset),
    total,
    next: limit > 0 && offset + limit < total ? link(offset + limit) : undefined,
    previous: offset > 0 ? link(Math.max(0, offset - limit)) : undefined,
  };
}
