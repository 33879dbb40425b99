import { notFound } from '#contracts';
import type { Transaction } from '#platform';
import { ProjectEntity } from './project.entity.js';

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
    .where(condition, { reference })
    .getOne();
}

export async function requireProject(tx: Transaction, reference: string): Promise<ProjectEntity> {
  const project = await findProject(tx, reference);
  if (!project) throw notFound(`project ${JSON.stringify(reference)}`);
  return project;
}
