import {
  Controller,
  Get,
  Header,
  HttpCode,
  Options,
  Param,
  Post,
  Req,
  applyDecorators,
} from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Refusal } from '#contracts';
import { badParameter, textParameter } from '#gdc';
import type { GivenParameters } from '#gdc';
import { Bodies, DRS_PATH, MaybeClient, ORIGIN_HEADER, ShowsRecords } from '#platform';
import type { AuthorisedRequest } from '#platform';
import { allFound } from '../file-finder.js';
import { ACCESS_ID, bulkReply, serviceInfo } from './drs-replies.js';
import { bulkAccesses, bulkIds } from './drs-requests.js';
import { DrsService } from './drs.service.js';
import type { DrsCaller } from './drs.service.js';

const OBJECT = 'objects/:object';
const ACCESS = `${OBJECT}/access/:access`;

function Route(method: typeof Get, path: string, summary: string): MethodDecorator {
  return applyDecorators(
    method(path),
    HttpCode(200),
    Header('cache-control', 'no-store'),
    MaybeClient(),
    ApiOperation({ summary }),
    ApiOkResponse({ description: 'As DRS 1.4 has it.' }),
  );
}

function callerOf({ actor, headers, query }: AuthorisedRequest): DrsCaller {
  const origin = String(headers[ORIGIN_HEADER] ?? '');
  if (!origin) throw badParameter('Host', 'It must name this site.');
  return { actor, origin, project: textParameter(query as GivenParameters, 'project_id') };
}

function theOne(results: Map<string, object | Refusal>): object {
  return allFound(results.values())[0]!;
}

// Nest gives a handler one method, so each POST has a handler of its own.
@Controller(DRS_PATH)
@ApiTags('GA4GH DRS')
export class DrsController {
  constructor(
    private readonly drs: DrsService,
    private readonly bodies: Bodies,
  ) {}

  @Route(Get, 'service-info', 'Describe the service')
  info(@Req() request: AuthorisedRequest): object {
    return serviceInfo(callerOf(request).origin);
  }

  @Route(Get, OBJECT, 'Describe a file')
  @ShowsRecords()
  async object(@Param('object') id: string, @Req() request: AuthorisedRequest): Promise<object> {
    return theOne(await this.drs.objects(callerOf(request), [id]));
  }

  @Route(Post, OBJECT, 'Describe a file, for clients that post')
  @ShowsRecords()
  objectByPost(@Param('object') id: string, @Req() request: AuthorisedRequest): Promise<object> {
    return this.object(id, request);
  }

  @Route(Post, 'objects', 'Describe several files')
  @ShowsRecords()
  async objects(@Req() request: AuthorisedRequest): Promise<object> {
    const results = await this.drs.objects(callerOf(request), bulkIds(request.body));
    return bulkReply('resolved_drs_object', results);
  }

  @Route(Options, OBJECT, 'Say whether a file needs a token')
  async needs(@Param('object') id: string, @Req() request: AuthorisedRequest): Promise<object> {
    return theOne(await this.drs.authorizations(callerOf(request), [id]));
  }

  @Route(Options, 'objects', 'Say which of several files need a token')
  async needsOfMany(@Req() request: AuthorisedRequest): Promise<object> {
    const bytes = await this.bodies.small(request);
    const ids = bulkIds(bytes.length > 0 ? this.bodies.parseJson(bytes) : {});
    return bulkReply('resolved_drs_object', await this.drs.authorizations(callerOf(request), ids));
  }

  @Route(Get, ACCESS, "Get a URL for a file's bytes")
  async access(
    @Param('object') id: string,
    @Param('access') access: string,
    @Req() request: AuthorisedRequest,
  ): Promise<object> {
    return theOne(await this.drs.accessUrls(callerOf(request), new Map([[id, [access]]])));
  }

  @Route(Post, ACCESS, "Get a URL for a file's bytes, for clients that post")
  accessByPost(
    @Param('object') id: string,
    @Param('access') access: string,
    @Req() request: AuthorisedRequest,
  ): Promise<object> {
    return this.access(id, access, request);
  }

  @Route(Post, 'objects/access', 'Get URLs for several files')
  async accesses(@Req() request: AuthorisedRequest): Promise<object> {
    const urls = await this.drs.accessUrls(callerOf(request), bulkAccesses(request.body));
    const named = [...urls].map(([id, each]): [string, object] => [
      id,
      each instanceof Refusal ? each : { drs_object_id: id, drs_access_id: ACCESS_ID, ...each },
    ]);
    return bulkReply('resolved_drs_object_access_urls', new Map(named));
  }
}
