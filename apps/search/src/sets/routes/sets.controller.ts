import { Body, Controller, Delete, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { invalidInput } from '#contracts';
import type { Scalar } from '#filters';
import { CurrentActor, PageQuery } from '#platform';
import type { Actor, Page } from '#platform';
import type { Choice, SavedSet } from '../saved-set.js';
import { SetStore } from '../set-store.js';
import { SetsService } from '../sets.service.js';
import { Route } from './route.js';
import { SetBodies } from './set-bodies.js';
import { SetPages } from './set-pages.js';
import {
  CombinationInput,
  Member,
  MembersInput,
  SetInput,
  SetReply,
  SetSummary,
  summaryOf,
  usualDialect,
} from './set.dto.js';

@ApiTags('Sets and cohorts')
@Controller('api/v1/sets')
export class SetsController {
  constructor(
    private readonly sets: SetsService,
    private readonly store: SetStore,
    private readonly pages: SetPages,
    private readonly bodies: SetBodies,
  ) {}

  @Get()
  @Route('List your sets, newest first', { page: SetSummary })
  list(@CurrentActor() actor: Actor, @Query() query: PageQuery): Promise<Page<SetSummary>> {
    return this.pages.list(actor, 'set', query, summaryOf);
  }

  @Post()
  @Route('Create a set from values or a filter', { body: SetInput, reply: SetReply, creates: true })
  async create(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<SetReply> {
    const input = await this.bodies.read(request, SetInput, ['values', 'filter']);
    const { type, name, dialect = usualDialect(type) } = input;
    const { members, unmatched } = await this.pick(actor, { type, dialect }, input);
    const saved = await this.sets.create(actor, { type, name, dialect }, members);
    return { ...(await this.reply(actor, saved)), unmatched };
  }

  @Post('combine')
  @Route('Create the union, intersection or difference of sets or cohorts', {
    reply: SetReply,
    creates: true,
  })
  async combine(
    @CurrentActor() actor: Actor,
    @Body() { operation, sets, name }: CombinationInput,
  ): Promise<SetReply> {
    if (sets.length === 0)
      throw invalidInput('invalid_request', [{ at: 'sets', message: 'Name at least one.' }]);
    return this.reply(actor, await this.sets.combine(actor, operation, sets, name));
  }

  @Get(':set')
  @Route('Read a set, with its size', { reply: SetReply })
  async read(@CurrentActor() actor: Actor, @Param('set') id: string): Promise<SetReply> {
    return this.reply(actor, await this.pages.find(actor, 'set', id));
  }

  @Get(':set/members')
  @Route("List a set's members that you may read", { page: Member })
  members(
    @CurrentActor() actor: Actor,
    @Param('set') id: string,
    @Query() query: PageQuery,
  ): Promise<Page<Member>> {
    return this.pages.members(actor, 'set', id, query);
  }

  @Post(':set/append')
  @Route('Add members to a set', { body: MembersInput, reply: SetReply })
  append(
    @CurrentActor() actor: Actor,
    @Param('set') id: string,
    @Req() request: FastifyRequest,
  ): Promise<SetReply> {
    return this.change(actor, id, 'union', request);
  }

  @Post(':set/remove')
  @Route('Take members out of a set', { body: MembersInput, reply: SetReply })
  remove(
    @CurrentActor() actor: Actor,
    @Param('set') id: string,
    @Req() request: FastifyRequest,
  ): Promise<SetReply> {
    return this.change(actor, id, 'difference', request);
  }

  @Delete(':set')
  @Route('Delete a set')
  delete(@CurrentActor() actor: Actor, @Param('set') id: string): Promise<void> {
    return this.store.delete(actor, id, 'set');
  }

  private async change(
    actor: Actor,
    id: string,
    how: 'union' | 'difference',
    request: FastifyRequest,
  ): Promise<SetReply> {
    const input = await this.bodies.read(request, MembersInput, ['values', 'filter']);
    const saved = await this.store.own(actor, id, 'set');
    const choice = { type: saved.type, dialect: input.dialect ?? saved.dialect };
    const { members, unmatched } = await this.pick(actor, choice, input);
    return {
      ...(await this.reply(actor, await this.sets.change(actor, id, how, members))),
      unmatched,
    };
  }

  private async pick(
    actor: Actor,
    choice: Choice,
    { values, field, filter, projects }: MembersInput,
  ): Promise<{ members: string[]; unmatched?: Scalar[] }> {
    if (values === undefined && (field !== undefined || !filter)) {
      const message = 'Give values, or a filter and no field. The filter {} picks every record.';
      throw invalidInput('invalid_request', [{ at: 'values', message }]);
    }
    return this.sets.pick(
      actor,
      {
        ...choice,
        filter: this.bodies.filter(filter),
        projects: await this.sets.projectIds(actor, projects),
      },
      values === undefined
        ? undefined
        : { field: field ?? 'id', values: this.bodies.values(values) },
    );
  }

  private async reply(actor: Actor, saved: SavedSet): Promise<SetReply> {
    return { ...summaryOf(saved), ...(await this.sets.size(actor, saved)) };
  }
}
