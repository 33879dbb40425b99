import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Project } from '#contracts';
import type { Dictionary } from '#dictionary';
import { StagingPeer } from '#platform';
import { DictionaryChecker } from '#rules';

export interface ProjectDictionary {
  hash: string;
  checker: DictionaryChecker;
}

@Injectable()
export class ProjectDictionaries {
  private readonly checkers = new WeakMap<Dictionary, DictionaryChecker>();

  constructor(private readonly staging: StagingPeer) {}

  /** Asked anew each time, so that an imported code works in the very next submission. */
  async of(project: Project): Promise<ProjectDictionary> {
    const reference = await this.staging.dictionaryOf(project.id);
    if (!reference)
      throw new Refusal(
        'conflict',
        'no_dictionary',
        'The project has no dictionary to check records against.',
      );
    const dictionary = await this.staging.dictionary(reference.hash);
    if (!this.checkers.has(dictionary))
      this.checkers.set(dictionary, new DictionaryChecker(dictionary));
    return { hash: reference.hash, checker: this.checkers.get(dictionary)! };
  }
}
