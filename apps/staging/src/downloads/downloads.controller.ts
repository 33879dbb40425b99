import {
  Controller,
  Get,
  HttpCode,
  Post,
  Req,
  Res,
  UseFilters,
  applyDecorators,
} from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { REPLY_MEDIA_TYPES, badParameter, flagParameter } from '#gdc';
import type { GivenParameters } from '#gdc';
import { MaybeClient, MessageFilter, ReadsOwnBody, ShowsRecords } from '#platform';
import type { AuthorisedRequest } from '#platform';
import { DataReplies } from './data-replies.js';
import { DownloadCalls } from './download-calls.js';
import { FileVersions } from './file-versions.js';

const withIds = (path: string): string[] => [path, `${path}/:ids`];

function Route(method: typeof Get, paths: string[], summary: string): MethodDecorator {
  return applyDecorators(
    method(paths.flatMap((path) => [path, `v0/${path}`])),
    HttpCode(200),
    ReadsOwnBody(),
    MaybeClient(),
    ShowsRecords(),
    ApiOperation({ summary }),
    ApiOkResponse({ description: "As the GDC's API answers." }),
  );
}

function sendJson(body: object[], given: GivenParameters, reply: FastifyReply): void {
  void reply
    .type(REPLY_MEDIA_TYPES.json)
    .send(JSON.stringify(body, null, flagParameter(given, 'pretty') ? 2 : 0));
}

// Nest gives a handler one method, so each POST has a handler of its own.
@Controller()
@ApiTags('GDC downloads')
@UseFilters(MessageFilter)
export class DownloadsController {
  constructor(
    private readonly calls: DownloadCalls,
    private readonly replies: DataReplies,
    private readonly fileVersions: FileVersions,
  ) {}

  @Route(Get, withIds('data'), 'Download a file, or an archive of several')
  async data(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.replies.data(await this.calls.maybeSigned(request), reply);
  }

  // After a refusal gdc-client tries the legacy route, and reports only what that one says.
  @Route(Post, [...withIds('data'), 'legacy/data'], 'Download, with the parameters in the body')
  dataByPost(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.data(request, reply);
  }

  @Route(Get, withIds('manifest'), 'Make a manifest of files')
  async manifest(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.replies.manifest(await this.calls.of(request), reply);
  }

  @Route(Post, withIds('manifest'), 'Make a manifest, with the parameters in the body')
  manifestByPost(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.manifest(request, reply);
  }

  @Route(Get, withIds('files/versions'), 'Find the latest version of each file')
  async versions(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    const { caller, ids, given } = await this.calls.of(request);
    const echo = request.method === 'POST' && !caller.actor;
    sendJson(await this.fileVersions.latest(caller, ids, echo), given, reply);
  }

  @Route(Post, ['files/versions'], 'Find the latest versions, with the ids in the body')
  versionsByPost(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.versions(request, reply);
  }

  @Route(Get, ['history/:ids'], "List a file's released versions")
  async history(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    const { caller, ids, given } = await this.calls.of(request);
    if (ids.length > 1) throw badParameter('ids', 'Give the id of one file.');
    sendJson(await this.fileVersions.history(caller, ids[0]!), given, reply);
  }
}
