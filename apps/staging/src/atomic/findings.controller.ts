import { Controller, Get, Header, Param } from '@nestjs/common';
import { unpackJson } from '#formats';
import { Database, Internal, SerialPipe, UuidPipe } from '#platform';
import { ChangesetEntity } from '../changesets/changeset.entity.js';

@Controller('internal/projects/:project/changesets')
export class ChangesetFindingsController {
  constructor(private readonly database: Database) {}

  @Get(':changeset/findings')
  @Internal()
  @Header('content-type', 'application/json')
  async findings(
    @Param('project', SerialPipe) project: number,
    @Param('changeset', UuidPipe) id: string,
  ): Promise<string> {
    const stored = await this.database.inProject(project, ({ manager }) =>
      manager.findOne(ChangesetEntity, { where: { id }, select: { id: true, findings: true } }),
    );
    return stored?.findings ? (await unpackJson(stored.findings)).toString() : '[]';
  }
}
