import { Injectable } from '@nestjs/common';
import { flagParameter, idsParameter, requestParameters, startedCookie, textParameter } from '#gdc';
import type { GivenParameters } from '#gdc';
import { Bodies } from '#platform';
import type { AuthorisedRequest } from '#platform';
import { StagingSettings } from '../staging-settings.js';
import type { Caller } from './file-finder.js';
import { SignedLinks } from './signed-links.js';

export interface DownloadCall {
  caller: Caller;
  ids: string[];
  given: GivenParameters;
  withIndexes: boolean;
  /** The name to save the reply under, or empty. */
  fileName: string;
  /** To be set once the reply is sure to be a download. */
  cookie?: string;
}

/** Turns HTTP requests into calls. */
@Injectable()
export class DownloadCalls {
  constructor(
    private readonly bodies: Bodies,
    private readonly settings: StagingSettings,
    private readonly links: SignedLinks,
  ) {}

  async of(request: AuthorisedRequest): Promise<DownloadCall> {
    const given = await requestParameters(request, this.bodies);
    const inPath = (request.params as { ids?: string }).ids;
    return {
      caller: { actor: request.actor, project: textParameter(given, 'project_id') },
      ids: idsParameter(given, inPath, this.settings.maxDownloadFiles),
      given,
      withIndexes: flagParameter(given, 'related_files'),
      fileName: textParameter(given, 'filename'),
      cookie: startedCookie(given),
    };
  }

  /** A signed link can stand in for a token, for its one file and nothing beside it. */
  async maybeSigned(request: AuthorisedRequest): Promise<DownloadCall> {
    const call = await this.of(request);
    const signature = textParameter(call.given, 'signature');
    if (!signature) return call;
    const caller = await this.links.callerOf(signature, call.ids, request);
    return { ...call, caller, withIndexes: false };
  }
}
