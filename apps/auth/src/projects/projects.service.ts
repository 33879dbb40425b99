import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Refusal } from '#contracts';
import type { Project, Properties } from '#contracts';
import { Actions, Database, Lifetime, ServiceSettings, StagingPeer } from '#platform';
import type { Actor, Tenant, Transaction } from '#platform';
import {
  buryProject,
  nextProjectId,
  secondsSinceDeletion,
  wasDeleted,
} from './deleted-projects.js';
import { findProgram, findProject, holdProject, requireProject } from './find-project.js';
import { mergeProperties } from './merge-properties.js';
import { projectView, projectWithProperties } from './project.dto.js';
import type { CreateProject, ProjectView, UpdateProject } from './project.dto.js';
import { ProgramEntity, ProjectEntity } from './project.entity.js';

// A look-up that was answered just before a deletion enters its cache just after.
const LOOK_UP_SECONDS = 0.5;

@Injectable()
export class ProjectsService {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly staging: StagingPeer,
    private readonly lifetime: Lifetime,
    private readonly settings: ServiceSettings,
  ) {}

  async create(
    actor: Actor,
    request: CreateProject,
    properties: Properties = {},
  ): Promise<ProjectView> {
    const project = await this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => this.insert(tx, request, properties),
        ({ id, project_id }) => ({
          action: 'project.created',
          project: id,
          details: { project_id, dictionary: request.dictionary },
        }),
      ),
    );
    await this.outlastNamesake(project);
    return project;
  }

  async update(
    actor: Actor,
    reference: string,
    changes: UpdateProject,
    properties: Properties = {},
  ): Promise<ProjectView> {
    const change = async (tx: Transaction): Promise<ProjectView> => {
      await tx.lock('projects');
      const project = await requireProject(tx, reference);
      project.name = changes.name ?? project.name;
      project.suspended = changes.suspended ?? project.suspended;
      project.properties = mergeProperties(project.properties, properties);
      return projectView(await tx.manager.save(project));
    };
    const project = await this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => change(tx),
        ({ id }) => ({ action: 'project.updated', project: id, details: { ...changes } }),
      ),
    );
    // A creation that is sent again arrives as an update.
    await this.outlastNamesake(project);
    return project;
  }

  /** Refuses while the project has records. */
  async remove(actor: Actor, reference: string): Promise<void> {
    const remove = async (tx: Transaction): Promise<ProjectView> => {
      await tx.lock('projects');
      const project = await requireProject(tx, reference);
      await holdProject(tx, project.id);
      await this.staging.closeLedger(project.id);
      await buryProject(tx, project.id);
      return projectView(project);
    };
    await this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => remove(tx),
        ({ id, project_id }) => ({
          action: 'project.deleted',
          project: id,
          details: { project_id },
        }),
      ),
    );
  }

  async find(reference: string): Promise<Project | undefined> {
    const project = await this.database.acrossProjects((tx) => findProject(tx, reference));
    return project ? projectWithProperties(project) : undefined;
  }

  async get({ project: { id } }: Tenant): Promise<ProjectView> {
    return projectView(await this.database.inProject(id, (tx) => requireProject(tx, String(id))));
  }

  /** The projects that a client may see. */
  async list({ admin, grants }: Actor): Promise<ProjectView[]> {
    return (await this.load(admin ? null : grants.map(({ project }) => project.id))).map(
      projectView,
    );
  }

  /** Null for all. */
  async withIds(ids: number[] | null): Promise<Project[]> {
    return (await this.load(ids)).map(projectWithProperties);
  }

  private load(ids: number[] | null): Promise<ProjectEntity[]> {
    return this.database.acrossProjects(({ manager }) =>
      manager.find(ProjectEntity, {
        where: ids ? { id: In(ids) } : {},
        relations: { parent: true },
        order: { id: 'ASC' },
      }),
    );
  }

  private async insert(
    tx: Transaction,
    request: CreateProject,
    properties: Properties,
  ): Promise<ProjectView> {
    await tx.lock('projects');
    const program = await programNamed(tx, request.program);
    const id = request.id ?? (await nextProjectId(tx));
    const projectId = `${program}-${request.code}`;
    for (const reference of [projectId, String(id)]) {
      if (await findProject(tx, reference)) {
        throw new Refusal('conflict', 'project_exists', `The project ${reference} already exists.`);
      }
    }
    if (await wasDeleted(tx, id)) {
      const message = `The id ${id} belonged to a project that was deleted, and is not used again.`;
      throw new Refusal('conflict', 'project_id_used', message);
    }
    const project = await tx.manager.save(ProjectEntity, {
      id,
      program,
      code: request.code,
      name: request.name ?? projectId,
      suspended: false,
      createdAt: new Date(),
      properties: mergeProperties({}, properties),
    });
    // Before our commit, so that no project ever exists without its ledger.
    await this.staging.openLedger(id, request.dictionary);
    return projectView(project);
  }

  /** Waits until no service's cache can take the name for that of a deleted project. */
  private async outlastNamesake({ project_id }: ProjectView): Promise<void> {
    const passed = await this.database.acrossProjects((tx) => secondsSinceDeletion(tx, project_id));
    const left = this.settings.accessCacheSeconds + LOOK_UP_SECONDS - passed;
    if (left > 0) await this.lifetime.pause(left * 1000);
  }
}

async function programNamed(tx: Transaction, name: string): Promise<string> {
  const existing = await findProgram(tx, name);
  if (!existing) await tx.manager.insert(ProgramEntity, { name });
  return existing?.name ?? name;
}
