import {
  Controller,
  Delete,
  HttpCode,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Res,
  applyDecorators,
} from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Envelope } from '#gdc';
import { AdminOnly, AnyClient, Bodies, CurrentActor, GDC_PATH } from '#platform';
import type { Actor } from '#platform';
import { GdcProjects } from './gdc-projects.js';
import { DictionaryChoice, GDC_TAG, TakesEntity } from './gdc.dto.js';
import { rootDocumentOf } from './root-document.js';

/** Only the body names the project, so the caller's role is checked once that is read. */
function SubmitsProject(): MethodDecorator {
  return applyDecorators(
    AnyClient(),
    TakesEntity('Create a project as an admin, or update one as its steward', {
      type: 'project',
      code: 'STUDY',
      dbgap_accession_number: 'phs000000',
    }),
    ApiOkResponse({ description: "A transaction's envelope.", type: Object }),
  );
}

@ApiTags(GDC_TAG)
@Controller(`${GDC_PATH}/:program`)
export class GdcProjectsController {
  constructor(
    private readonly door: GdcProjects,
    private readonly bodies: Bodies,
  ) {}

  @Post()
  @SubmitsProject()
  post(
    @CurrentActor() actor: Actor,
    @Param('program') program: string,
    @Query() query: DictionaryChoice,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Envelope> {
    return this.submit(actor, program, query, reply);
  }

  @Put()
  @SubmitsProject()
  put(
    @CurrentActor() actor: Actor,
    @Param('program') program: string,
    @Query() query: DictionaryChoice,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Envelope> {
    return this.submit(actor, program, query, reply);
  }

  @Patch()
  @SubmitsProject()
  patch(
    @CurrentActor() actor: Actor,
    @Param('program') program: string,
    @Query() query: DictionaryChoice,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Envelope> {
    return this.submit(actor, program, query, reply);
  }

  @Delete(':code')
  @HttpCode(204)
  @AdminOnly()
  @ApiOperation({ summary: 'Delete a project that has no records' })
  remove(
    @CurrentActor() actor: Actor,
    @Param('program') program: string,
    @Param('code') code: string,
  ): Promise<void> {
    return this.door.remove(actor, program, code);
  }

  private async submit(
    actor: Actor,
    program: string,
    { dictionary }: DictionaryChoice,
    reply: FastifyReply,
  ): Promise<Envelope> {
    const body = await rootDocumentOf(reply.request, this.bodies);
    const envelope = await this.door.submit(actor, { program, body, dictionary });
    reply.status(envelope.code);
    return envelope;
  }
}
