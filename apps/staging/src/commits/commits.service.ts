import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { notFound } from '#contracts';
import { Database, MAX_INT32, numberCursor, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { commitView } from './commit.dto.js';
import type { CommitView } from './commit.dto.js';
import { CommitEntity, newestCommit } from './commit.entity.js';

@Injectable()
export class CommitsService {
  constructor(private readonly database: Database) {}

  list(projectId: number, query: PageQuery): Promise<Page<CommitView>> {
    return this.database.inProject(projectId, async (tx) => {
      const commits = await tx.manager.find(CommitEntity, {
        where: { projectId, number: LessThan(numberCursor(query) ?? MAX_INT32) },
        order: { number: 'DESC' },
        take: query.limit + 1,
      });
      const total = (await newestCommit(tx))?.number ?? 0;
      return pageOf(commits.map(commitView), total, query, ({ number }) => number);
    });
  }

  async get(projectId: number, number: number): Promise<CommitView> {
    const commit = await this.database.inProject(projectId, ({ manager }) =>
      manager.findOneBy(CommitEntity, { projectId, number }),
    );
    if (!commit) throw notFound(`commit ${number}`);
    return commitView(commit);
  }
}
