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

  /** For a door that takes records as JSON into the staging area. */
  async of(project: Project): Promise<ProjectDictionary> {
    const found = await this.current(project);
    if (found.dictionary.graph) throw writtenInTransactions(project);
    return found;
  }

  async graphOf(project: Project): Promise<ProjectDictionary> {
    const found = await this.current(project);
    if (found.dictionary.graph) return found;
    const message = `This API needs a dictionary in the GDC or Gen3 format, and this project uses ${found.dictionary.name}.`;
    throw new Refusal('conflict', 'wrong_dictionary', message);
  }

  async current(project: Project): Promise<ProjectDictionary> {
    const found = await this.find(project.id);
    if (found) return found;
    const message = 'The project has no dictionary to check records against.';
    throw new Refusal('conflict', 'no_dictionary', message);
  }

  /** Asked anew each time, so that an imported code works in the very next submission. */
  async find(projectId: number): Promise<ProjectDictionary | undefined> {
    const { hash } = (await this.staging.dictionaryOf(projectId)) ?? {};
    return hash ? { hash, dictionary: await this.staging.dictionary(hash) } : undefined;
  }
}

export function writtenInTransactions({ program, code }: Project): Refusal {
  const message = `This project's records are linked, so they are written in transactions. Send them to ${GDC_PATH}/${program}/${code}, or upload a table.`;
  return new Refusal('conflict', 'wrong_dictionary', message);
}
