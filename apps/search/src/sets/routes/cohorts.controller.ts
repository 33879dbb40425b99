import { Controller, Delete, Get, Param, Patch, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CurrentActor, PageQuery } from '#platform';
import type { Actor, Page } from '#platform';
import { CohortsService } from '../cohorts.service.js';
import type { CohortChange } from '../cohorts.service.js';
import type { SavedSet } from '../saved-set.js';
import { SetStore } from '../set-store.js';
import { SetsService } from '../sets.service.js';
import {
  CohortChangeInput,
  CohortInput,
  CohortReply,
  CohortSummary,
  cohortSummaryOf,
  definitionFor,
} from './cohort.dto.js';
import { Route } from './route.js';
import { SetBodies } from './set-bodies.js';
import { SetPages } from './set-pages.js';
import { Member, usualDialect } from './set.dto.js';

@ApiTags('Sets and cohorts')
@Controller('api/v1/cohorts')
export class CohortsController {
  constructor(
    private readonly cohorts: CohortsService,
    private readonly sets: SetsService,
    private readonly store: SetStore,
    private readonly pages: SetPages,
    private readonly bodies: SetBodies,
  ) {}

  @Get()
  @Route('List your cohorts and those shared with your projects, newest first', {
    page: CohortSummary,
  })
  list(@CurrentActor() actor: Actor, @Query() query: PageQuery): Promise<Page<CohortSummary>> {
    return this.pages.list(actor, 'cohort', query, cohortSummaryOf);
  }

  @Post()
  @Route('Create a cohort', { body: CohortInput, reply: CohortReply, creates: true })
  async create(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<CohortReply> {
    const input = await this.bodies.read(request, CohortInput, ['filter']);
    const { name, type } = input;
    const usual = { name, type, kind: 'dynamic', dialect: usualDialect(type) } as const;
    return this.reply(
      actor,
      await this.cohorts.create(actor, { ...usual, ...(await this.changeOf(actor, input)) }),
    );
  }

  @Get(':cohort')
  @Route('Read a cohort, with its size', { reply: CohortReply })
  async read(@CurrentActor() actor: Actor, @Param('cohort') id: string): Promise<CohortReply> {
    return this.reply(actor, await this.pages.find(actor, 'cohort', id));
  }

  @Get(':cohort/members')
  @Route("List a cohort's members that you may read", { page: Member })
  members(
    @CurrentActor() actor: Actor,
    @Param('cohort') id: string,
    @Query() query: PageQuery,
  ): Promise<Page<Member>> {
    return this.pages.members(actor, 'cohort', id, query);
  }

  @Patch(':cohort')
  @Route('Rename, redefine, freeze or share a cohort', {
    body: CohortChangeInput,
    reply: CohortReply,
  })
  async update(
    @CurrentActor() actor: Actor,
    @Param('cohort') id: string,
    @Req() request: FastifyRequest,
  ): Promise<CohortReply> {
    const input = await this.bodies.read(request, CohortChangeInput, ['filter']);
    return this.reply(
      actor,
      await this.cohorts.update(actor, id, await this.changeOf(actor, input)),
    );
  }

  @Delete(':cohort')
  @Route("Delete a cohort, or as an admin stop sharing an inactive client's")
  delete(@CurrentActor() actor: Actor, @Param('cohort') id: string): Promise<void> {
    return this.store.delete(actor, id, 'cohort');
  }

  private async changeOf(actor: Actor, input: CohortChangeInput): Promise<CohortChange> {
    const { name, mode, dialect, filter, projects, shared_with: shared } = input;
    const change: CohortChange = {};
    if (name) change.name = name;
    if (mode) change.kind = mode;
    if (dialect) change.dialect = dialect;
    if (filter !== undefined) change.filter = this.bodies.filter(filter);
    if (projects !== undefined)
      change.projects = await this.sets.projectIds(actor, projects ?? undefined);
    if (shared !== undefined)
      change.sharedWith = shared ? await this.sets.ownProjectId(actor, shared) : undefined;
    return change;
  }

  private async reply(actor: Actor, saved: SavedSet): Promise<CohortReply> {
    return {
      ...cohortSummaryOf(saved),
      owner_active: await this.store.hasActiveOwner(actor, saved),
      ...definitionFor(actor, saved),
      ...(await this.sets.size(actor, saved)),
    };
  }
}
