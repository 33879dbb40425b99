import { Injectable } from '@nestjs/common';
import { Refusal, isNamedBy } from '#contracts';
import type { Deed } from '#contracts';
import { UUID } from '#formats';
import { AuditTrail, AuthPeer, Database } from '#platform';
import type { Actor, Transaction } from '#platform';
import { choose } from './choose.js';
import type { Candidate, Chosen, Standing } from './choose.js';
import { holdingsOf } from './holdings.js';
import type { Description, Holding } from './holdings.js';

const IS_UUID = new RegExp(`^${UUID}$`);

export interface Caller {
  actor?: Pick<Actor, 'id' | 'address' | 'route'>;
  /** Confines the request to the project that it names. */
  project?: string;
}

export type FoundFile = Chosen<Holding, Description>;

/** Only a release opens a file, whatever its live record says. */
export function isOpen({ held }: FoundFile): boolean {
  return held.released?.open ?? false;
}

export function mayDownload(file: FoundFile): boolean {
  return file.isMember || isOpen(file);
}

export function onlyFound<Found>(results: Iterable<Found | Refusal>): Found[] {
  return [...results].filter((each): each is Found => !(each instanceof Refusal));
}

/** @throws the first refusal */
export function allFound<Found>(results: Iterable<Found | Refusal>): Found[] {
  return [...results].map((each) => {
    if (each instanceof Refusal) throw each;
    return each;
  });
}

export function controlled({ actor }: Caller, { held, project }: FoundFile): Refusal {
  const needs = `The file ${held.id} is controlled: it needs a role on the project ${project.project_id}.`;
  if (actor) return new Refusal('forbidden', 'forbidden', needs);
  const how = 'Send a token in "Authorization: Bearer <token>" or "X-Auth-Token: <token>".';
  return new Refusal('unauthenticated', 'unauthenticated', `${needs} ${how}`);
}

/** Says what ids mean to a caller, by its rights as they stand now. */
@Injectable()
export class FileFinder {
  constructor(
    private readonly database: Database,
    private readonly auth: AuthPeer,
    private readonly audit: AuditTrail,
  ) {}

  /** In the order of the ids. It finds released files that the caller may not download, too. */
  files(caller: Caller, ids: string[]): Promise<Map<string, FoundFile | Refusal>> {
    return this.find<Description, Holding>(caller, ids, holdingsOf);
  }

  /** Those that the caller can see, each within the project that comes with it. */
  async filesWithin(
    caller: Caller,
    wanted: Pick<Holding, 'id' | 'project'>[],
  ): Promise<FoundFile[]> {
    const found: FoundFile[][] = [];
    for (const project of new Set(wanted.map((each) => each.project))) {
      const ids = wanted.filter((each) => each.project === project).map(({ id }) => id);
      found.push(
        onlyFound((await this.files({ ...caller, project: String(project) }, ids)).values()),
      );
    }
    return found.flat();
  }

  async find<Version, Held extends Candidate<Version>>(
    caller: Caller,
    ids: string[],
    read: (tx: Transaction, ids: string[]) => Promise<Held[]>,
  ): Promise<Map<string, Chosen<Held, Version> | Refusal>> {
    const byId = new Map(ids.map((id) => [id, [] as Held[]]));
    const uuids = [...byId.keys()].filter((id) => IS_UUID.test(id));
    const all = uuids.length > 0 ? await this.database.acrossProjects((tx) => read(tx, uuids)) : [];
    for (const held of all) byId.get(held.id)?.push(held);
    const standings = await this.standings(caller, new Set(all.map(({ project }) => project)));
    return new Map([...byId].map(([id, held]) => [id, choose<Version, Held>(id, held, standings)]));
  }

  async requireDownloadable(caller: Caller, files: FoundFile[]): Promise<void> {
    const barred = files.find((file) => !mayDownload(file));
    if (!barred) return;
    await this.noteRefusals(caller, [barred]);
    throw controlled(caller, barred);
  }

  noteRefusals(caller: Caller, files: FoundFile[]): Promise<void> {
    return this.noteProjects(caller, 'access.refused', files);
  }

  /** For replies that hold values of records. What anyone may read is not logged. */
  noteReads(caller: Caller, found: Standing[]): Promise<void> {
    return this.noteProjects(
      caller,
      'records.read',
      found.filter(({ isMember }) => isMember),
    );
  }

  /** A caller without a token leaves no entry. */
  async note({ actor }: Caller, deeds: Deed[]): Promise<void> {
    if (!actor || deeds.length === 0) return;
    const routed = deeds.map((deed) => ({
      ...deed,
      details: { route: actor.route, ...deed.details },
    }));
    await this.database.acrossProjects((tx) => this.audit.record(tx, actor, ...routed));
  }

  private noteProjects(caller: Caller, action: Deed['action'], found: Standing[]): Promise<void> {
    const projects = [...new Set(found.map(({ project }) => project.id))];
    return this.note(
      caller,
      projects.map((project) => ({ action, project })),
    );
  }

  private async standings(caller: Caller, projects: Set<number>): Promise<Map<number, Standing>> {
    const standings = new Map<number, Standing>();
    const client =
      projects.size > 0
        ? caller.actor && (await this.auth.client(caller.actor.id, 'fresh'))
        : undefined;
    for (const id of projects) {
      const grant = client?.grants.find(({ project }) => project.id === id);
      const project = grant?.project ?? (await this.auth.project(String(id), 'fresh'));
      if (project && (!caller.project || isNamedBy(project, caller.project)))
        standings.set(id, { project, isMember: !!(client?.admin || grant) });
    }
    return standings;
  }
}
