import { Injectable } from '@nestjs/common';
import { In, Raw } from 'typeorm';
import { Refusal } from '#contracts';
import { Actions, Database, StagingPeer } from '#platform';
import type { Actor, Tenant, Transaction } from '#platform';
import { findProject, requireProject } from './find-project.js';
import { projectView } from './project.dto.js';
import type { CreateProject, ProjectView, UpdateProject } from './project.dto.js';
import { ProgramEntity, ProjectEntity } from './project.entity.js';

@Injectable()
export class ProjectsService {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly staging: StagingPeer,
  ) {}

  create(actor: Actor, request: CreateProject): Promise<ProjectView> {
    return this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => this.insert(tx, request),
        ({ id, project_id }) => ({
          action: 'project.created',
          project: id,
          details: { project_id, dictionary: request.dictionary },
        }),
      ),
    );
  }

  update(actor: Actor, reference: string, changes: UpdateProject): Promise<ProjectView> {
    const change = async (tx: Transaction): Promise<ProjectView> => {
      const project = await requireProject(tx, reference);
      project.name = changes.name ?? project.name;
      project.suspended = changes.suspended ?? project.suspended;
      return projectView(await tx.manager.save(project));
    };
    return this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => change(tx),
        ({ id }) => ({ action: 'project.updated', project: id, details: { ...changes } }),
      ),
    );
  }

  async find(reference: string): Promise<ProjectView> {
    return projectView(await this.database.acrossProjects((tx) => requireProject(tx, reference)));
  }

  async get({ project: { id } }: Tenant): Promise<ProjectView> {
    return projectView(
      await this.database.inProject(id, (tx) => tx.manager.findOneByOrFail(ProjectEntity, { id })),
    );
  }

  /** All projects, or those that a client may see. */
  async list(actor?: Actor): Promise<ProjectView[]> {
    const where =
      actor?.admin === false ? { id: In(actor.grants.map(({ project }) => project.id)) } : {};
    const projects = await this.database.acrossProjects((tx) =>
      tx.manager.find(ProjectEntity, { where, order: { id: 'ASC' } }),
    );
    return projects.map(projectView);
  }

  private async insert(tx: Transaction, request: CreateProject): Promise<ProjectView> {
    await tx.lock('projects');
    const program = await this.programNamed(tx, request.program);
    const id = request.id ?? ((await tx.manager.maximum(ProjectEntity, 'id')) ?? 0) + 1;
    const projectId = `${program}-${request.code}`;
    for (const reference of [projectId, String(id)]) {
      if (await findProject(tx, reference)) {
        throw new Refusal('conflict', 'project_exists', `The project ${reference} already exists.`);
      }
    }
    const project = {
      id,
      program,
      code: request.code,
      name: request.name ?? projectId,
      suspended: false,
      createdAt: new Date(),
    };
    await tx.manager.insert(ProjectEntity, project);
    // Before our commit, so that no project ever exists without its ledger.
    await this.staging.openLedger(id, request.dictionary);
    return projectView(project);
  }

  private async programNamed({ manager }: Transaction, name: string): Promise<string> {
    const sameName = Raw((column) => `lower(${column}) = lower(:name)`, { name });
    const existing = await manager.findOneBy(ProgramEntity, { name: sameName });
    if (!existing) await manager.insert(ProgramEntity, { name });
    return existing?.name ?? name;
  }
}
