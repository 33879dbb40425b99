import { Controller, Get, HttpCode, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiProduces, ApiTags, PickType } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalidInput } from '#contracts';
import {
  Bodies,
  CurrentTenant,
  GDC_PATH,
  ProgramProjectRole,
  Public,
  ReadsOwnBody,
  ShowsRecords,
  started,
} from '#platform';
import type { Tenant } from '#platform';
import { ExportRequest } from '../api/gdc/entities/export.dto.js';
import { manifestFaults } from './check-manifest.js';
import { UploadManifests } from './upload-manifests.js';

const YAML = 'application/yaml';

class UploadManifestQuery extends PickType(ExportRequest, ['ids']) {}

@ApiTags('GDC and Gen3')
@Controller(GDC_PATH)
export class UploadManifestsController {
  constructor(
    private readonly manifests: UploadManifests,
    private readonly bodies: Bodies,
  ) {}

  @Get(':program/:code/manifest')
  @ProgramProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'The upload manifest of some files' })
  @ApiProduces(YAML)
  ofIds(
    @CurrentTenant() tenant: Tenant,
    @Query() query: UploadManifestQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if (query.ids.length > 0) return this.stillToUpload(tenant, query, reply);
    const message = 'Give the ids of files, or ask upload_manifest for all that are still to come.';
    throw invalidInput('invalid_request', [{ at: 'ids', message }]);
  }

  @Get(':program/:code/upload_manifest')
  @ProgramProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'The upload manifest of the files that are still to be uploaded' })
  @ApiProduces(YAML)
  async stillToUpload(
    @CurrentTenant() { project }: Tenant,
    @Query() { ids }: UploadManifestQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const content = await started(await this.manifests.write(project, ids));
    void reply
      .type(`${YAML}; charset=utf-8`)
      .header('content-disposition', 'attachment; filename=submission_manifest.yaml')
      .send(content);
  }

  @Post('validation/upload_manifest')
  @HttpCode(200)
  @Public()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Check the form of an upload manifest, in JSON or YAML' })
  @ApiBody({ schema: { type: 'object' } })
  async validate(@Req() request: FastifyRequest): Promise<object> {
    const errors = manifestFaults((await this.bodies.small(request)).toString());
    return errors.length > 0 ? { valid: false, errors } : { valid: true };
  }
}
