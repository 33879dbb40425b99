import {
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Post,
  Put,
  Query,
  Req,
  Res,
} from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalidInput } from '#contracts';
import {
  Bodies,
  CurrentTenant,
  GDC_PATH,
  ProgramProjectRole,
  ReadsOwnBody,
  ShowsRecords,
  UuidPipe,
} from '#platform';
import type { Tenant } from '#platform';
import type { FileAddress } from './file-ledger.js';
import { FileList } from './file-list.js';
import { PostQuery, PutQuery, UploadQuery } from './files.dto.js';
import type { DataFile } from './files.dto.js';
import { MultipartUploads } from './multipart-uploads.js';
import { completedXml, partsXml, readPartList, startedXml } from './multipart-xml.js';
import { SimpleUploads } from './simple-uploads.js';

const XML = 'application/xml';

function addressOf({ project }: Tenant, id: string): FileAddress {
  return { project: project.id, fileId: id.toLowerCase() };
}

function refuse(at: string, message: string): never {
  throw invalidInput('invalid_request', [{ at, message }]);
}

/** The upload protocol of gdc-client, where the query says which step a request is. */
@ApiTags('GDC and Gen3')
@Controller(`${GDC_PATH}/:program/:code/files/:file`)
export class FilesController {
  constructor(
    private readonly simple: SimpleUploads,
    private readonly multipart: MultipartUploads,
    private readonly files: FileList,
    private readonly bodies: Bodies,
  ) {}

  @Put()
  @ProgramProjectRole('submitter')
  @ReadsOwnBody()
  @ApiOperation({ summary: "Upload a registered file's bytes, or one part of them" })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async put(
    @CurrentTenant() tenant: Tenant,
    @Param('file', UuidPipe) id: string,
    @Query() { uploadId, partNumber }: PutQuery,
    @Req() { raw }: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const file = addressOf(tenant, id);
    if (!uploadId && !partNumber) {
      await this.simple.put(tenant.actor, file, raw);
      return { id: file.fileId, file_state: 'validated' };
    }
    if (!uploadId || !partNumber) refuse('partNumber', 'A part needs uploadId and partNumber.');
    const md5 = await this.multipart.putPart({ ...file, uploadId }, partNumber, raw);
    reply.header('etag', `"${md5}"`);
    return { part_number: partNumber, md5sum: md5 };
  }

  @Put('_dry_run')
  @ProgramProjectRole('submitter')
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Ask whether a file could be uploaded now' })
  async dryRun(
    @CurrentTenant() tenant: Tenant,
    @Param('file', UuidPipe) id: string,
  ): Promise<object> {
    await this.simple.dryRun(addressOf(tenant, id));
    return { message: 'The file can be uploaded.' };
  }

  @Post()
  @HttpCode(200)
  @ProgramProjectRole('submitter')
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Start a multipart upload, or complete one' })
  @ApiProduces(XML)
  async post(
    @CurrentTenant() tenant: Tenant,
    @Param('file', UuidPipe) id: string,
    @Query() { uploads, uploadId }: PostQuery,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if ((uploads === undefined) === (uploadId === undefined))
      refuse('uploads', 'Give ?uploads to start an upload, or ?uploadId= to complete one.');
    const file = addressOf(tenant, id);
    if (!uploadId) {
      const started = await this.multipart.start(tenant.actor, file);
      return void reply.type(XML).send(startedXml(file.fileId, started));
    }
    const parts = await this.bodies.large(request, (bytes) =>
      Promise.resolve(readPartList(bytes.toString())),
    );
    const isChecked = await this.multipart.complete(tenant.actor, { ...file, uploadId }, parts);
    void reply.type(XML).send(completedXml(file.fileId, isChecked ? 'validated' : 'validating'));
  }

  @Get()
  @ProgramProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: "Read a file's state, or list the stored parts of an upload" })
  @ApiProduces('application/json', XML)
  async get(
    @CurrentTenant() tenant: Tenant,
    @Param('file', UuidPipe) id: string,
    @Query() { uploadId }: UploadQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<DataFile | string> {
    const file = addressOf(tenant, id);
    if (!uploadId) return this.files.one(tenant.project, file.fileId);
    const parts = await this.multipart.list({ ...file, uploadId });
    reply.type(XML);
    return partsXml(file.fileId, uploadId, parts);
  }

  @Delete()
  @HttpCode(204)
  @ProgramProjectRole('submitter')
  @ApiOperation({ summary: "Remove a file's bytes, or abort a multipart upload" })
  remove(
    @CurrentTenant() tenant: Tenant,
    @Param('file', UuidPipe) id: string,
    @Query() { uploadId }: UploadQuery,
  ): Promise<void> {
    const file = addressOf(tenant, id);
    return uploadId
      ? this.multipart.abort(tenant.actor, { ...file, uploadId })
      : this.simple.remove(tenant.actor, file);
  }
}
