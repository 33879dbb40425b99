import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Project } from '#contracts';
import type { Dictionary } from '#dictionary';
import { GDC_PATH, StagingPeer } from '#platform';

export interface ProjectDictionary {
  hash: string;
  dictionary: Dictionary;
}

@Injectable()
export class ProjectDictionaries {
  constructor(private readonly staging: StagingPeer) {}

  /** For a door to the staging area. */
  async of(project: Project): Promise<ProjectDictionary> {
    const found = await this.current(project);
    if (!found.dictionary.graph) return found;
    const message = `This project's records are linked, so they are written in transactions. Send them to ${GDC_PATH}/${project.program}/${project.code}.`;
    throw new Refusal('conflict', 'wrong_dictionary', message);
  }

  async graphOf(project: Project): Promise<ProjectDictionary> {
    const found = await this.current(project);
    if (found.dictionary.graph) return found;
    const message = `This API needs a dictionary in the GDC or Gen3 format, and this project uses ${found.dictionary.name}.`;
    throw new Refusal('conflict', 'wrong_dictionary', message);
  }

  /** Asked anew each time, so that an imported code works in the very next submission. */
  private async current(project: Project): Promise<ProjectDictionary> {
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
