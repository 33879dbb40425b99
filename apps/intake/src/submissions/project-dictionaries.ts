import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Project } from '#contracts';
import type { Dictionary } from '#dictionary';
import { StagingPeer } from '#platform';

@Injectable()
export class ProjectDictionaries {
  constructor(private readonly staging: StagingPeer) {}

  /** Asked anew each time, so that an imported code works in the very next submission. */
  async of(project: Project): Promise<{ hash: string; dictionary: Dictionary }> {
    const reference = await this.staging.dictionaryOf(project.id);
    if (!reference)
      throw new Refusal(
        'conflict',
        'no_dictionary',
        'The project has no dictionary to check records against.',
      );
    return { hash: reference.hash, dictionary: await this.staging.dictionary(reference.hash) };
  }
}
