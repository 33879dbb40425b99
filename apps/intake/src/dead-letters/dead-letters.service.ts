import { Injectable } from '@nestjs/common';
import { Refusal, notFound } from '#contracts';
import type { DeadLetter } from '#contracts';
import { isJsonObject } from '#formats';
import { Actions, Consumers, Database, MAX_INT32 } from '#platform';
import type { Actor, Page, PageQuery, Transaction } from '#platform';
import { newestFirst } from '../newest-first.js';
import { DeadLetterEntity } from './dead-letter.entity.js';
import type { LetterStatus } from './dead-letter.entity.js';
import { Retries, cannotRetry } from './retries.js';

/** Keeps the messages that any service gave up on, until an admin has dealt with them. */
@Injectable()
export class DeadLettersService {
  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly retries: Retries,
  ) {
    consumers.onEveryDeadLetter((letter) =>
      database.acrossProjects((tx) =>
        tx.run(
          'INSERT INTO dead_letters (letter_id, letter) VALUES ($1, $2) ON CONFLICT DO NOTHING',
          [letter.id, JSON.stringify(letter)],
        ),
      ),
    );
  }

  list(query: PageQuery & { status: LetterStatus }): Promise<Page<DeadLetterEntity>> {
    return this.database.acrossProjects(({ manager }) =>
      newestFirst(manager, DeadLetterEntity, 'id', { status: query.status }, query),
    );
  }

  async retry(actor: Actor, id: number): Promise<DeadLetterEntity> {
    const { letter } = await this.database.acrossProjects((tx) => requireLetter(tx, id));
    const project = projectOf(letter);
    if (!project) throw cannotRetry('The message names no project.');
    return this.database.inProject(project, (tx) =>
      this.settle(tx, actor, id, 'retried', () => this.retries.retry(tx, letter, actor)),
    );
  }

  dismiss(actor: Actor, id: number): Promise<DeadLetterEntity> {
    return this.database.acrossProjects((tx) => this.settle(tx, actor, id, 'dismissed'));
  }

  private async settle(
    tx: Transaction,
    actor: Actor,
    id: number,
    status: 'retried' | 'dismissed',
    work?: () => Promise<void>,
  ): Promise<DeadLetterEntity> {
    await tx.lock(`dead letter ${id}`);
    const before = await requireLetter(tx, id);
    const change = async (): Promise<void> => {
      if (before.status !== 'waiting')
        throw new Refusal('conflict', 'already_settled', `It has been ${before.status} already.`);
      await work?.();
      await tx.manager.update(DeadLetterEntity, { id: before.id }, { status });
    };
    await this.actions.perform(tx, actor, change, () => ({
      action: `dead_letter.${status}`,
      project: projectOf(before.letter),
      details: { dead_letter: id },
    }));
    return requireLetter(tx, id);
  }
}

export function projectOf({ payload }: DeadLetter): number | undefined {
  const project = isJsonObject(payload) ? Number(payload.project) : 0;
  return Number.isInteger(project) && project > 0 && project <= MAX_INT32 ? project : undefined;
}

async function requireLetter({ manager }: Transaction, id: number): Promise<DeadLetterEntity> {
  const letter = await manager.findOneBy(DeadLetterEntity, { id: String(id) });
  if (!letter) throw notFound(`dead letter ${id}`);
  return letter;
}
