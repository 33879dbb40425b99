import { v5 } from 'uuid';
import type { Project, ProjectStatus, Properties, RecordReference } from '#contracts';
import { PROGRAM_TYPE, PROJECT_TYPE } from '#dictionary';

// Gen3's namespaces. Clients work these ids out for themselves, and write them into links.
const PROGRAM_NAMESPACE = '85b08c6a-56a6-4474-9c30-b65abfd214a8';
const PROJECT_NAMESPACE = '249b4405-2c69-45d9-96bc-7410333d5d80';

export function programUuid(name: string): string {
  return v5(name, PROGRAM_NAMESPACE);
}

/** Projects of different programs that have the same code also have the same id. */
export function projectUuid(code: string): string {
  return v5(code, PROJECT_NAMESPACE);
}

/** The project and its program as records, which the ledger's records link to but it does not hold. */
export function rootRecords(
  project: Project,
  status: ProjectStatus = { state: 'open', released: false },
): Record<'program' | 'project', RecordReference & { properties: Properties }> {
  const { program, code, name } = project;
  const id = programUuid(program);
  return {
    program: {
      id,
      type: PROGRAM_TYPE,
      properties: { ...project.program_properties, name: program },
    },
    project: {
      id: projectUuid(code),
      type: PROJECT_TYPE,
      properties: {
        ...project.properties,
        code,
        name,
        ...status,
        programs: [{ id }],
      },
    },
  };
}
