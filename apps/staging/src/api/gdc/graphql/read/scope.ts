import type { Program, Project, ProjectStatus } from '#contracts';
import { PROGRAM_TYPE } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { programUuid, rootRecords } from '#gdc';
import type { Transaction } from '#platform';
import { AS_STATUS } from '../../../../life/project-life.js';
import { LiveRecord } from './live-record.js';

export interface Ledger {
  project: Project;
  dictionaryHash: string;
  status: ProjectStatus;
  /** Live records by type. A type whose records are all deleted is still listed. */
  totals: Record<string, number>;
}

export interface ReadableProject extends Ledger {
  dictionary: Dictionary;
}

const GRAPH_LEDGERS = `
  SELECT project_id AS id, hash, ${AS_STATUS} AS status, (
    SELECT totals FROM commits WHERE project_id = ledgers.project_id ORDER BY number DESC LIMIT 1
  ) AS totals
  FROM ledgers JOIN dictionaries ON hash = dictionary_hash
  WHERE project_id = ANY ($1) AND schemas IS NOT NULL ORDER BY project_id`;

/** Leaves out the projects whose dictionary is no graph. */
export async function readLedgers(tx: Transaction, projects: Project[]): Promise<Ledger[]> {
  const byId = new Map(projects.map((project) => [project.id, project]));
  const rows = await tx.rows<{
    id: number;
    hash: string;
    status: ProjectStatus;
    totals: Ledger['totals'] | null;
  }>(GRAPH_LEDGERS, [[...byId.keys()]]);
  return rows.map(({ id, hash, status, totals }) => ({
    project: byId.get(id)!,
    dictionaryHash: hash,
    status,
    totals: totals ?? {},
  }));
}

/** In any case of letters, as a project is named in a path. */
export function namedAmong<Item extends Ledger>(ledgers: Item[], projectIds: unknown[]): Item[] {
  const wanted = new Set(projectIds.map((each) => String(each).toLowerCase()));
  return ledgers.filter(({ project }) => wanted.has(project.project_id.toLowerCase()));
}

export function idsOf(ledgers: Ledger[]): number[] {
  return ledgers.map(({ project }) => project.id);
}

/** All that one caller may read. */
export class Scope {
  private readonly byId: Map<number, ReadableProject>;
  private knownRoots?: { programs: Map<string, LiveRecord>; all: LiveRecord[] };

  constructor(
    readonly projects: ReadableProject[],
    /** These are shown even if they hold none of the projects. */
    private readonly programs: Program[],
    /** Those that describe the types, by hash, the deciding ones first. */
    readonly dictionaries: Map<string, Dictionary>,
  ) {
    this.byId = new Map(projects.map((each) => [each.project.id, each]));
  }

  project(id: number): ReadableProject {
    return this.byId.get(id)!;
  }

  program(uuid: string): LiveRecord {
    return this.findRoots().programs.get(uuid)!;
  }

  /** The programs and projects as records. */
  roots(): LiveRecord[] {
    return this.findRoots().all;
  }

  private findRoots(): NonNullable<Scope['knownRoots']> {
    if (this.knownRoots) return this.knownRoots;
    const programs = new Map<string, LiveRecord>();
    for (const { name, properties } of this.programs) {
      const [id, json] = [programUuid(name), JSON.stringify({ ...properties, name })];
      programs.set(id, new LiveRecord(PROGRAM_TYPE, id, json, []));
    }
    const projects = this.projects.map((readable) => {
      const { program, project } = rootRecords(readable.project, readable.status);
      if (!programs.has(program.id))
        programs.set(
          program.id,
          new LiveRecord(program.type, program.id, JSON.stringify(program.properties), []),
        );
      programs.get(program.id)!.projects.push(readable);
      return new LiveRecord(project.type, project.id, JSON.stringify(project.properties), [
        readable,
      ]);
    });
    return (this.knownRoots = { programs, all: [...programs.values(), ...projects] });
  }
}
