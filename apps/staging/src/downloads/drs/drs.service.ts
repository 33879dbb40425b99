import { Injectable } from '@nestjs/common';
import { Refusal, notFound } from '#contracts';
import type { Actor } from '#platform';
import { FileFinder, controlled, isOpen, mayDownload, onlyFound } from '../file-finder.js';
import type { Caller, FoundFile } from '../file-finder.js';
import { SignedLinks } from '../signed-links.js';
import { ACCESS_ID, authorizations, dataUrl, drsObject } from './drs-replies.js';

export interface DrsCaller extends Caller {
  actor?: Actor;
  origin: string;
}

/** By each id as it was given. */
type Results<Found> = Map<string, Found | Refusal>;

function mapped<Found, Made>(
  results: Results<Found>,
  make: (found: Found, id: string) => Made | Refusal,
): Results<Made> {
  return new Map(
    [...results].map(([id, each]) => [id, each instanceof Refusal ? each : make(each, id)]),
  );
}

@Injectable()
export class DrsService {
  constructor(
    private readonly finder: FileFinder,
    private readonly links: SignedLinks,
  ) {}

  async authorizations(caller: DrsCaller, ids: string[]): Promise<Results<object>> {
    return mapped(await this.find(caller, ids), authorizations);
  }

  async objects(caller: DrsCaller, ids: string[]): Promise<Results<object>> {
    const files = await this.permitted(caller, ids);
    await this.finder.noteReads(caller, onlyFound(files.values()));
    return mapped(files, (file) => drsObject(file, caller.origin));
  }

  /** `wanted` gives the access ids for each object. */
  async accessUrls(
    caller: DrsCaller,
    wanted: Map<string, string[]>,
  ): Promise<Results<{ url: string }>> {
    const files = mapped(await this.permitted(caller, [...wanted.keys()]), (file, id) =>
      wanted.get(id)?.every((each) => each === ACCESS_ID)
        ? file
        : notFound(`access id but "${ACCESS_ID}"`),
    );
    const toSign = onlyFound(files.values()).filter((file) => !isOpen(file));
    const signatures = new Map<FoundFile, string>();
    if (caller.actor)
      for (const file of toSign) signatures.set(file, await this.links.sign(caller.actor, file));
    await this.finder.note(
      caller,
      toSign.map(({ held }) => ({
        action: 'file.link_signed',
        project: held.project,
        details: { file: held.id },
      })),
    );
    return mapped(files, (file) => {
      const signed = signatures.has(file) ? `?signature=${signatures.get(file)}` : '';
      return { url: dataUrl(file, caller.origin) + signed };
    });
  }

  private async permitted(caller: DrsCaller, ids: string[]): Promise<Results<FoundFile>> {
    const files = await this.find(caller, ids);
    await this.finder.noteRefusals(
      caller,
      onlyFound(files.values()).filter((file) => !mayDownload(file)),
    );
    return mapped(files, (file) => (mayDownload(file) ? file : controlled(caller, file)));
  }

  private async find(caller: DrsCaller, ids: string[]): Promise<Results<FoundFile>> {
    const files = await this.finder.files(
      caller,
      ids.map((id) => id.toLowerCase()),
    );
    return new Map(ids.map((id) => [id, files.get(id.toLowerCase())!]));
  }
}
