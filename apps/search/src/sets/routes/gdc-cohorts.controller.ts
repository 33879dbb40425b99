import {
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Post,
  Put,
  Req,
  UseFilters,
} from '@nestjs/common';
import { ApiBody, ApiOkResponse, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { toWire } from '#filters';
import {
  AnyClient,
  ChoiceField,
  CurrentActor,
  FlagField,
  MessageFilter,
  ReadsOwnBody,
  parseInput,
} from '#platform';
import type { Actor } from '#platform';
import { CohortsService } from '../cohorts.service.js';
import type { CohortChange } from '../cohorts.service.js';
import { SetStore } from '../set-store.js';
import { GdcCohorts, inGdcWords, selfFilter } from './gdc-cohorts.js';
import type { GdcCohort } from './gdc-cohorts.js';
import { SetBodies } from './set-bodies.js';
import { FilterField, NameField } from './set.dto.js';

class GdcCohortInput {
  @NameField(false) name!: string;
  @FilterField() filters?: unknown;
  @ChoiceField(['dynamic', 'static'], { optional: true }) type?: string;
}

class Flags {
  @FlagField({ optional: true }) include_case_ids: boolean = false;
  @FlagField({ optional: true }) delete_existing: boolean = false;
}

@ApiTags('GDC search')
@Controller(['cohorts', 'v0/cohorts'])
@UseFilters(MessageFilter)
export class GdcCohortsController {
  constructor(
    private readonly cohorts: CohortsService,
    private readonly shapes: GdcCohorts,
    private readonly store: SetStore,
    private readonly bodies: SetBodies,
  ) {}

  @Get()
  @AnyClient()
  @ApiOperation({ summary: 'List cohorts of cases' })
  @ApiQuery({ name: 'include_case_ids', type: Boolean, required: false })
  @ApiOkResponse({ type: [Object] })
  list(@CurrentActor() actor: Actor, @Req() { query }: FastifyRequest): Promise<GdcCohort[]> {
    return this.shapes.list(actor, parseInput(Flags, query, 'ignore').include_case_ids);
  }

  @Post()
  @HttpCode(200)
  @AnyClient()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Save a cohort of cases' })
  @ApiQuery({ name: 'delete_existing', type: Boolean, required: false })
  @ApiBody({ type: GdcCohortInput })
  @ApiOkResponse({ type: Object })
  async create(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<GdcCohort> {
    const { delete_existing: replaces } = parseInput(Flags, request.query, 'ignore');
    const wish = {
      type: 'case',
      dialect: 'gdc',
      kind: 'dynamic',
      ...(await this.changeOf(request)),
    } as const;
    return this.shapes.withIds(
      actor,
      await this.cohorts.create(actor, wish, replaces).catch(inGdcWords),
    );
  }

  @Get(':cohort')
  @AnyClient()
  @ApiOperation({ summary: 'Read a cohort of cases' })
  @ApiOkResponse({ type: Object })
  async read(@CurrentActor() actor: Actor, @Param('cohort') id: string): Promise<GdcCohort> {
    return this.shapes.withIds(actor, await this.shapes.find(actor, id));
  }

  @Put(':cohort')
  @AnyClient()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Change a cohort of cases' })
  @ApiBody({ type: GdcCohortInput })
  @ApiOkResponse({ type: Object })
  async update(
    @CurrentActor() actor: Actor,
    @Param('cohort') id: string,
    @Req() request: FastifyRequest,
  ): Promise<GdcCohort> {
    await this.shapes.find(actor, id);
    const saved = await this.cohorts
      .update(actor, id, await this.changeOf(request, id))
      .catch(inGdcWords);
    return this.shapes.withIds(actor, saved);
  }

  @Delete(':cohort')
  @AnyClient()
  @ApiOperation({ summary: 'Delete a cohort' })
  @ApiOkResponse({ type: Object })
  async delete(@CurrentActor() actor: Actor, @Param('cohort') id: string): Promise<object> {
    await this.store.delete(actor, id, 'cohort');
    return {};
  }

  private async changeOf(
    request: FastifyRequest,
    id?: string,
  ): Promise<CohortChange & { name: string }> {
    const { name, filters, type } = await this.bodies.read(
      request,
      GdcCohortInput,
      ['filters'],
      'ignore',
    );
    const filter = this.bodies.filter(filters, 'filters');
    // A client that sends back what it read, under a new name, means to keep the definition.
    const keeps =
      filters === undefined ||
      (id && JSON.stringify(toWire(filter)) === JSON.stringify(selfFilter(id)));
    return {
      name,
      ...(type && { kind: type === 'dynamic' ? 'dynamic' : 'frozen' }),
      ...(!keeps && { filter, dialect: 'gdc' }),
    };
  }
}
