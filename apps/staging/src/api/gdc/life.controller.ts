import { Controller, Post, Put, Query, Req, Res, applyDecorators } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { LIFE_ACTIONS } from '#contracts';
import type { LifeAction } from '#contracts';
import { blockedEnvelope, lifeEnvelope } from '#gdc';
import type { LifeEnvelope, LifeRequest } from '#gdc';
import { CurrentTenant, FlagField, GDC_PATH, ProgramProjectRole, dialectOf } from '#platform';
import type { Tenant } from '#platform';
import { Blocked } from '../../life/blocked.js';
import { ReleaseInput } from '../../life/life.dto.js';
import { LifeService } from '../../life/life.service.js';

const DRY_RUN = '_dry_run';
const PATHS = LIFE_ACTIONS.flatMap((action) => [action, `${action}/${DRY_RUN}`]);

class GdcStepQuery extends ReleaseInput {
  @FlagField({ optional: true, description: 'Accepted, but the reply always waits for the step.' })
  async?: boolean;
}

function Steps(method: typeof Post): MethodDecorator {
  return applyDecorators(
    method(PATHS),
    ProgramProjectRole('steward'),
    ApiOperation({ summary: 'Review, open, submit or release a project' }),
  );
}

@ApiTags('GDC and Gen3')
@Controller(`${GDC_PATH}/:program/:code`)
export class GdcLifeController {
  constructor(private readonly life: LifeService) {}

  @Steps(Post)
  async step(
    @CurrentTenant() tenant: Tenant,
    @Query() { name }: GdcStepQuery,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const [action, suffix] = request.routeOptions.url!.split(':code/')[1]!.split('/');
    const envelope = await this.envelopeOf(tenant, name, {
      project: tenant.project,
      action: action as LifeAction,
      dryRun: suffix === DRY_RUN,
      dialect: dialectOf(request),
    });
    void reply.status(envelope.code).send(envelope);
  }

  @Steps(Put)
  stepByPut(
    @CurrentTenant() tenant: Tenant,
    @Query() query: GdcStepQuery,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.step(tenant, query, request, reply);
  }

  private async envelopeOf(
    tenant: Tenant,
    name: string | undefined,
    request: LifeRequest,
  ): Promise<LifeEnvelope> {
    const { action, dryRun } = request;
    try {
      const { transaction, view } = await this.life.take(tenant, { action, dryRun, name });
      const { submitted_records: submitted, release } = view;
      return lifeEnvelope(request, { transaction, submitted, release: release?.name });
    } catch (error) {
      if (!(error instanceof Blocked)) throw error;
      const reasons = error.faults.map(({ message }) => message);
      return blockedEnvelope(request, error.message, reasons);
    }
  }
}
