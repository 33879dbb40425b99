import { Injectable } from '@nestjs/common';
import { Refusal, invalidInput } from '#contracts';
import type { DictionaryReference, Project } from '#contracts';
import type { Envelope } from '#gdc';
import { Authoriser, StagingPeer } from '#platform';
import type { Actor } from '#platform';
import { hasError } from '#rules';
import { ProgramsService } from '../../projects/programs.service.js';
import { PROJECT_CODE } from '../../projects/project.dto.js';
import { ProjectsService } from '../../projects/projects.service.js';
import { checkProject, nameIn } from './check-root.js';
import { projectEnvelope } from './project-envelope.js';
import { NO_DICTIONARY, readRoot } from './root-document.js';
import type { RootDocument } from './root-document.js';

export interface ProjectSubmission {
  program: string;
  body: RootDocument;
  /** `name` or `name@version`. */
  dictionary?: string;
}

/** Projects, as the GDC and Gen3 submit and delete them. */
@Injectable()
export class GdcProjects {
  constructor(
    private readonly programs: ProgramsService,
    private readonly projects: ProjectsService,
    private readonly authoriser: Authoriser,
    private readonly staging: StagingPeer,
  ) {}

  async submit(actor: Actor, submission: ProjectSubmission): Promise<Envelope> {
    // The code says which project this is, and so which dictionary reads the rest.
    const code = nameIn(readRoot(submission.body, NO_DICTIONARY).given.code, PROJECT_CODE);
    const asSteward = actor.admin
      ? undefined
      : await this.stewardedBy(actor, submission.program, code);
    const { name: program } = await this.programs.require(submission.program);
    const existing =
      asSteward ?? (code ? await this.projects.find(`${program}-${code}`) : undefined);
    try {
      return await this.save(actor, { ...submission, program }, existing);
    } catch (error) {
      // Another request created it first, which makes this one an update.
      if (error instanceof Refusal && error.code === 'project_exists')
        return this.submit(actor, submission);
      throw error;
    }
  }

  async remove(actor: Actor, program: string, code: string): Promise<void> {
    const { name } = await this.programs.require(program);
    await this.projects.remove(actor, `${name}-${code}`);
  }

  private async stewardedBy(
    actor: Actor,
    program: string,
    code?: string,
  ): Promise<Project | undefined> {
    try {
      if (code) return await this.authoriser.requireRole(actor, `${program}-${code}`, 'steward');
      await this.authoriser.requireAdmin(actor);
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal) || error.code !== 'forbidden') throw error;
      const message = 'Creating a project needs an admin. Its stewards can update it, by its code.';
      throw new Refusal('forbidden', 'forbidden', message);
    }
  }

  private async save(
    actor: Actor,
    { program, body, dictionary: wanted }: ProjectSubmission,
    existing: Project | undefined,
  ): Promise<Envelope> {
    const reference = await (existing
      ? this.dictionaryOf(existing, wanted)
      : this.dictionaryForNew(wanted));
    const dictionary = reference ? await this.staging.dictionary(reference.hash) : NO_DICTIONARY;
    if (!existing && !dictionary.graph) {
      const message = `${dictionary.name} is not in the GDC or Gen3 format. Create its projects with POST /api/v1/projects.`;
      throw invalidInput('wrong_dictionary', [{ at: 'dictionary', message }]);
    }
    const entity = readRoot(body, dictionary);
    const { kept, faults } = checkProject(entity, dictionary, program, !existing);
    const { code, name, ...properties } = kept as { code: string; name?: string };
    const outcome = { program, code: existing?.code ?? code, isNew: !existing, faults };
    if (!hasError(faults)) {
      const request = { program, code, name, dictionary: reference && exactName(reference) };
      await (existing
        ? this.projects.update(actor, String(existing.id), { name }, properties)
        : this.projects.create(actor, request, properties));
    }
    return projectEnvelope(outcome, entity.source, body.dialect);
  }

  private async dictionaryForNew(wanted?: string): Promise<DictionaryReference> {
    try {
      return await (wanted
        ? this.staging.newestDictionary(wanted)
        : this.staging.defaultDictionary());
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind !== 'not_found') throw error;
      throw invalidInput(error.code, [{ at: 'dictionary', message: error.message }]);
    }
  }

  private async dictionaryOf(
    project: Project,
    wanted?: string,
  ): Promise<DictionaryReference | undefined> {
    const current = await this.staging.dictionaryOf(project.id);
    if (!wanted || (current && [current.name, exactName(current)].includes(wanted))) return current;
    const uses = current ? exactName(current) : 'no dictionary';
    const message = `${project.project_id} exists and uses ${uses}. An update cannot move it to ${wanted}.`;
    throw invalidInput('wrong_dictionary', [{ at: 'dictionary', message }]);
  }
}

function exactName({ name, version }: DictionaryReference): string {
  return `${name}@${version}`;
}
