import {
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Put,
  Req,
  applyDecorators,
} from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { AdminOnly, AnyClient, Bodies, CurrentActor, GDC_PATH, gdcPrefixOf } from '#platform';
import type { Actor } from '#platform';
import { ProgramsService } from '../../projects/programs.service.js';
import { GdcPrograms } from './gdc-programs.js';
import { GDC_TAG, Links, ProgramReply, TakesEntity } from './gdc.dto.js';
import { rootDocumentOf } from './root-document.js';

function SubmitsProgram(): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    AdminOnly(),
    TakesEntity('Create or update a program', { type: 'program', name: 'NORTH' }),
    ApiOkResponse({ type: ProgramReply }),
  );
}

@ApiTags(GDC_TAG)
@Controller(GDC_PATH)
export class GdcProgramsController {
  constructor(
    private readonly door: GdcPrograms,
    private readonly programs: ProgramsService,
    private readonly bodies: Bodies,
  ) {}

  @Get()
  @AnyClient()
  @ApiOperation({ summary: "List the caller's programs" })
  @ApiOkResponse({ type: Links })
  list(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<Links> {
    return this.door.links(actor, gdcPrefixOf(request) ?? GDC_PATH);
  }

  @Get(':program')
  @AnyClient()
  @ApiOperation({ summary: "List the caller's projects in a program" })
  @ApiOkResponse({ type: Links })
  listProjects(
    @CurrentActor() actor: Actor,
    @Param('program') program: string,
    @Req() request: FastifyRequest,
  ): Promise<Links> {
    return this.door.projectLinks(actor, gdcPrefixOf(request) ?? GDC_PATH, program);
  }

  @Post()
  @SubmitsProgram()
  post(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<ProgramReply> {
    return this.submit(actor, request);
  }

  @Put()
  @SubmitsProgram()
  put(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<ProgramReply> {
    return this.submit(actor, request);
  }

  @Patch()
  @SubmitsProgram()
  patch(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<ProgramReply> {
    return this.submit(actor, request);
  }

  @Delete(':program')
  @HttpCode(204)
  @AdminOnly()
  @ApiOperation({ summary: 'Delete a program that has no project' })
  remove(@CurrentActor() actor: Actor, @Param('program') program: string): Promise<void> {
    return this.programs.remove(actor, program);
  }

  private async submit(actor: Actor, request: FastifyRequest): Promise<ProgramReply> {
    return this.door.submit(actor, await rootDocumentOf(request, this.bodies));
  }
}
