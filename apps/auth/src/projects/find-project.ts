import { Raw } from 'typeorm';
import { notFound } from '#contracts';
import type { Transaction } from '#platform';
import { ProgramEntity, ProjectEntity } from './project.entity.js';

/** `reference` is an integer id or a `project_id`. */
export function findProject(
  { manager }: Transaction,
  reference: string,
): Promise<ProjectEntity | null> {
  const condition = /^\d{1,10}$/.test(reference)
    ? 'project.id = CAST(:reference AS bigint)'
    : `lower(project.program || '-' || project.code) = lower(:reference)`;
  return manager
    .createQueryBuilder(ProjectEntity, 'project')
    .innerJoinAndSelect('project.parent', 'parent')
    .where(condition, { reference })
    .getOne();
}

export async function requireProject(tx: Transaction, reference: string): Promise<ProjectEntity> {
  const project = await findProject(tx, reference);
  if (!project) throw notFound(`project ${JSON.stringify(reference)}`);
  return project;
}

/** Keeps others from deleting the project, or granting a role on it. False if it is gone. */
export async function holdProject(tx: Transaction, id: number): Promise<boolean> {
  return (await tx.run('SELECT FROM projects WHERE project_id = $1 FOR UPDATE', [id])) > 0;
}

export function findProgram({ manager }: Transaction, name: string): Promise<ProgramEntity | null> {
  const sameName = Raw((column) => `lower(${column}) = lower(:name)`, { name });
  return manager.findOneBy(ProgramEntity, { name: sameName });
}

export async function requireProgram(tx: Transaction, name: string): Promise<ProgramEntity> {
  const program = await findProgram(tx, name);
  if (!program) throw notFound(`program ${JSON.stringify(name)}`);
  return program;
}
