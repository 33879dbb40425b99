import {
  Controller,
  Get,
  HttpCode,
  Param,
  Post,
  Query,
  Req,
  applyDecorators,
} from '@nestjs/common';
import {
  ApiAcceptedResponse,
  ApiBody,
  ApiConsumes,
  ApiOkResponse,
  ApiOperation,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  ApiPage,
  Authoriser,
  CurrentTenant,
  PageQuery,
  ProjectRole,
  ReadsOwnBody,
  UuidPipe,
  WaitQuery,
  charsetOf,
} from '#platform';
import type { Page, Tenant } from '#platform';
import { IntakeSettings } from '../../intake-settings.js';
import type { UploadWish } from '../../uploads/upload-admission.js';
import { UploadReceiver } from '../../uploads/upload-receiver.js';
import { UploadStatuses } from '../../uploads/upload-status.js';
import type { UploadStatus } from '../../uploads/upload-status.js';
import { fileBody } from './file-body.js';
import { DatasetQuery, UploadQuery, UploadView, uploadView } from './upload.dto.js';

function TakesFile(summary: string): MethodDecorator {
  return applyDecorators(
    HttpCode(202),
    ProjectRole('submitter'),
    ReadsOwnBody(),
    ApiOperation({ summary }),
    ApiConsumes('application/octet-stream'),
    ApiBody({ schema: { type: 'string', format: 'binary' } }),
    ApiAcceptedResponse({ type: UploadView }),
  );
}

@ApiTags('Uploads')
@Controller('api/v1/projects/:project')
export class UploadsController {
  constructor(
    private readonly receiver: UploadReceiver,
    private readonly statuses: UploadStatuses,
    private readonly authoriser: Authoriser,
    private readonly settings: IntakeSettings,
  ) {}

  @Post('uploads')
  @TakesFile(
    'Upload a CSV, TSV, xlsx or JSON Lines file, or a gzip or zip of them, to the staging area',
  )
  upload(
    @CurrentTenant() tenant: Tenant,
    @Query() { name, dry_run: dryRun, replaces, ...options }: UploadQuery,
    @Req() request: FastifyRequest,
  ): Promise<UploadView> {
    return this.receive(tenant, { name, dryRun, replaces, options }, request);
  }

  @Post('dataset')
  @TakesFile("Load a zipped file set as the project's dataset, all of it or none")
  load(
    @CurrentTenant() tenant: Tenant,
    @Query() { name, dry_run: dryRun, mode, ...options }: DatasetQuery,
    @Req() request: FastifyRequest,
  ): Promise<UploadView> {
    return this.receive(tenant, { name, dryRun, load: mode, options }, request);
  }

  @Get('uploads')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'List uploads, newest first, those that are still arriving too' })
  @ApiPage(UploadView)
  async list(
    @CurrentTenant() tenant: Tenant,
    @Query() query: PageQuery,
  ): Promise<Page<UploadView>> {
    const page = await this.statuses.list(tenant.project.id, query);
    return { ...page, items: await this.show(tenant, page.items) };
  }

  @Get('uploads/:upload')
  @ProjectRole('reader')
  @ApiOperation({ summary: "Read an upload's progress" })
  @ApiOkResponse({ type: UploadView })
  async get(
    @CurrentTenant() tenant: Tenant,
    @Param('upload', UuidPipe) id: string,
    @Query() { wait }: WaitQuery,
  ): Promise<UploadView> {
    const [view] = await this.show(tenant, [await this.statuses.get(tenant.project.id, id, wait)]);
    return view!;
  }

  private async receive(
    tenant: Tenant,
    wish: UploadWish,
    request: FastifyRequest,
  ): Promise<UploadView> {
    const body = fileBody(request, this.settings.maxUploadBytes);
    // Many clients claim UTF-8 for whatever they send, and the reader finds that out by itself.
    const charset = charsetOf(request.headers);
    if (!/^utf-?8$/i.test(charset ?? 'utf8')) wish.options.encoding ??= charset;
    const id = await this.receiver.receive(tenant, wish, body);
    return this.get(tenant, id, { wait: 0 });
  }

  /** Why a file could not be read may quote a cell. Only that is audited, and not each look at progress. */
  private async show({ actor, project }: Tenant, statuses: UploadStatus[]): Promise<UploadView[]> {
    if (statuses.some(({ upload, failure }) => upload.failure && upload.submission && failure))
      await this.authoriser.requireRole(
        { ...actor, showsRecords: true },
        String(project.id),
        'reader',
      );
    return statuses.map(uploadView);
  }
}
