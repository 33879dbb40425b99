import {
  Body,
  Controller,
  Delete,
  Get,
  Header,
  HttpCode,
  Param,
  Put,
  Query,
  Res,
} from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { DictionaryReference, LedgerHead, ProjectStatus } from '#contracts';
import { Database, Internal, SerialPipe, TextField } from '#platform';
import { DictionaryRegistry } from './dictionaries/dictionary-registry.js';
import { DictionaryStore } from './dictionaries/dictionary-store.js';
import { closeLedger } from './ledger.js';
import { readStatus } from './life/project-life.js';
import { ChangeFeed, ChangesQuery, HeadsQuery } from './records/change-feed.js';

class OpenLedger {
  @TextField({ optional: true }) dictionary?: string;
}

@Controller('internal')
export class InternalController {
  constructor(
    private readonly store: DictionaryStore,
    private readonly registry: DictionaryRegistry,
    private readonly feed: ChangeFeed,
    private readonly database: Database,
  ) {}

  @Get('dictionaries/:hash')
  @Internal()
  @Header('content-type', 'application/json')
  dictionary(@Param('hash') hash: string): Promise<string> {
    return this.store.jsonOf(hash);
  }

  @Get('newest-dictionaries/:name')
  @Internal()
  newestDictionary(@Param('name') name: string): Promise<DictionaryReference> {
    return this.store.resolve(name);
  }

  @Get('default-dictionary')
  @Internal()
  defaultDictionary(): Promise<DictionaryReference> {
    return this.store.instanceDefault();
  }

  @Delete('projects/:project')
  @HttpCode(204)
  @Internal()
  closeLedger(@Param('project', SerialPipe) project: number): Promise<void> {
    return closeLedger(this.database, project);
  }

  @Put('projects/:project')
  @HttpCode(204)
  @Internal()
  openLedger(
    @Param('project', SerialPipe) project: number,
    @Body() body: OpenLedger,
  ): Promise<void> {
    return this.registry.openLedger(project, body.dictionary);
  }

  @Get('projects/:project/dictionary')
  @Internal()
  projectDictionary(@Param('project', SerialPipe) project: number): Promise<DictionaryReference> {
    return this.store.ofProject(project);
  }

  @Get('projects/:project/status')
  @Internal()
  status(@Param('project', SerialPipe) project: number): Promise<ProjectStatus> {
    return this.database.inProject(project, readStatus);
  }

  @Get('heads')
  @Internal()
  heads(@Query() query: HeadsQuery): Promise<LedgerHead[]> {
    return this.feed.heads(query);
  }

  @Get('projects/:project/commit-times')
  @Internal()
  commitTimes(
    @Param('project', SerialPipe) project: number,
    @Query() query: ChangesQuery,
  ): Promise<Date[]> {
    return this.feed.commitTimes(project, query);
  }

  @Get('projects/:project/changes')
  @Internal()
  changes(
    @Param('project', SerialPipe) project: number,
    @Query() query: ChangesQuery,
    @Res() reply: FastifyReply,
  ): void {
    void reply.type('application/jsonl').send(this.feed.changes(project, query));
  }
}
