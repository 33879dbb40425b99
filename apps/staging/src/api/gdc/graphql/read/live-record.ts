import type { Properties } from '#contracts';
import { PROGRAM_TYPE, PROJECT_TYPE, own } from '#dictionary';
import type { ReadableProject } from './scope.js';

/** Auth keeps the records of these types, so the ledger's tables do not hold them. */
export function isRootType(type: string): boolean {
  return type === PROGRAM_TYPE || type === PROJECT_TYPE;
}

export class LiveRecord {
  private properties?: Properties;

  constructor(
    readonly type: string,
    readonly id: string,
    readonly json: string,
    /** Its one project. A program has all of its own that the caller may read. */
    readonly projects: ReadableProject[],
  ) {}

  get(name: string): unknown {
    if (name === 'id' || name === 'type') return this[name];
    if (name === 'project_id')
      return this.type === PROGRAM_TYPE ? null : this.projects[0]!.project.project_id;
    return own((this.properties ??= JSON.parse(this.json) as Properties), name);
  }
}
