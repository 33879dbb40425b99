import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Deed, Program } from '#contracts';
import { Actions, Database } from '#platform';
import type { Actor, Transaction } from '#platform';
import { findProgram, requireProgram } from './find-project.js';
import { mergeProperties } from './merge-properties.js';
import { ProgramEntity, ProjectEntity } from './project.entity.js';

interface Change {
  action: Deed['action'];
  name: string;
}

@Injectable()
export class ProgramsService {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
  ) {}

  list(): Promise<Program[]> {
    return this.database.acrossProjects(({ manager }) =>
      manager.find(ProgramEntity, { order: { name: 'ASC' } }),
    );
  }

  find(name: string): Promise<Program | null> {
    return this.database.acrossProjects((tx) => findProgram(tx, name));
  }

  require(name: string): Promise<Program> {
    return this.database.acrossProjects((tx) => requireProgram(tx, name));
  }

  /** Creates or updates the program. Returns its name, in the case in which it was first given. */
  put(actor: Actor, given: Program): Promise<string> {
    return this.change(actor, async (tx) => {
      const existing = await findProgram(tx, given.name);
      const { name } = existing ?? given;
      const properties = mergeProperties(existing?.properties ?? {}, given.properties);
      await tx.manager.save(ProgramEntity, { name, properties });
      return { action: existing ? 'program.updated' : 'program.created', name };
    });
  }

  async remove(actor: Actor, reference: string): Promise<void> {
    await this.change(actor, async (tx) => {
      const { name } = await requireProgram(tx, reference);
      const count = await tx.manager.countBy(ProjectEntity, { program: name });
      if (count > 0) {
        const projects = count === 1 ? 'a project. Delete it' : `${count} projects. Delete them`;
        throw new Refusal(
          'conflict',
          'program_not_empty',
          `The program still has ${projects} first.`,
        );
      }
      await tx.manager.delete(ProgramEntity, { name });
      return { action: 'program.deleted', name };
    });
  }

  private async change(actor: Actor, work: (tx: Transaction) => Promise<Change>): Promise<string> {
    const { name } = await this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => tx.lock('projects').then(() => work(tx)),
        ({ action, name: program }) => ({ action, details: { program } }),
      ),
    );
    return name;
  }
}
