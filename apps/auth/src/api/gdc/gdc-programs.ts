import { Injectable } from '@nestjs/common';
import { invalidInput, notFound } from '#contracts';
import { programUuid } from '#gdc';
import { Authoriser, StagingPeer } from '#platform';
import type { Actor } from '#platform';
import { hasError } from '#rules';
import { ProgramsService } from '../../projects/programs.service.js';
import { PROGRAM_NAME } from '../../projects/project.dto.js';
import { ProjectsService } from '../../projects/projects.service.js';
import { checkProgram, nameIn } from './check-root.js';
import type { Links, ProgramReply } from './gdc.dto.js';
import { readRoot } from './root-document.js';
import type { RootDocument } from './root-document.js';

/** Programs, as the GDC and Gen3 list and submit them. */
@Injectable()
export class GdcPrograms {
  constructor(
    private readonly programs: ProgramsService,
    private readonly projects: ProjectsService,
    private readonly authoriser: Authoriser,
    private readonly staging: StagingPeer,
  ) {}

  async links(actor: Actor, prefix: string): Promise<Links> {
    const readable = await this.authoriser.readableProjects(actor);
    const names = readable
      ? (await this.projects.withIds(readable)).map(({ program }) => program)
      : (await this.programs.list()).map(({ name }) => name);
    return linksTo(prefix, names);
  }

  /** To anyone but an admin, a program exists only through their own projects. */
  async projectLinks(actor: Actor, prefix: string, reference: string): Promise<Links> {
    const readable = await this.authoriser.readableProjects(actor);
    const program = await this.programs.find(reference);
    const codes = (await this.projects.withIds(readable))
      .filter((project) => project.program === program?.name)
      .map(({ code }) => code);
    if (program && (!readable || codes.length > 0))
      return linksTo(`${prefix}/${program.name}`, codes);
    throw notFound(
      `program ${JSON.stringify(reference)}${readable ? ' with a project of yours' : ''}`,
    );
  }

  async submit(actor: Actor, body: RootDocument): Promise<ProgramReply> {
    const dictionary = await this.staging.dictionary((await this.staging.defaultDictionary()).hash);
    const entity = readRoot(body, dictionary);
    const given = nameIn(entity.given.name, PROGRAM_NAME);
    const isNew = !given || !(await this.programs.find(given));
    const { kept, faults } = checkProgram(entity, dictionary, isNew);
    if (hasError(faults)) {
      const errors = faults.filter(({ severity }) => severity === 'error');
      throw invalidInput(
        'invalid_program',
        errors.map(({ message }) => ({ at: 'program', message })),
      );
    }
    const { name: asSent, ...properties } = kept;
    const name = await this.programs.put(actor, { name: asSent as string, properties });
    return {
      id: programUuid(name),
      name,
      message: 'Program registered.',
      warnings: faults.length > 0 ? faults.map(({ message }) => message) : undefined,
    };
  }
}

function linksTo(base: string, names: string[]): Links {
  return { links: [...new Set(names)].sort().map((name) => `${base}/${name}`) };
}
