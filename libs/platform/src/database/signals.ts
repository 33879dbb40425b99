import { EventEmitter, once } from 'node:events';
import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import pg from 'pg';
import { NumberField } from '../input/fields.js';
import { Lifetime } from '../lifetime.js';
import { connectionConfig } from './connection.js';
import { Database } from './database.js';
import type { ProjectTransaction } from './transaction.js';

const CHANNEL = 'project_changed';
const ANY_PROJECT = 'any';
const RECHECK_MS = 2000;
const LEAST_GAP_MS = 250;

export class WaitQuery {
  @NumberField({
    optional: true,
    min: 0,
    max: 60,
    description: 'Seconds to hold the reply until the work has finished.',
  })
  wait: number = 0;
}

/** Lets a request on any replica wait for a project to change, without polling for it. */
@Injectable()
export class Signals implements OnApplicationBootstrap {
  private readonly changes = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly database: Database,
    private readonly lifetime: Lifetime,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(2, 'Listening for changes', () => this.listen());
  }

  /** Postgres delivers this when the transaction commits. */
  async announce(tx: ProjectTransaction): Promise<void> {
    await tx.run('SELECT pg_notify($1, $2)', [CHANNEL, String(tx.projectId)]);
  }

  /** Loads until `isDone` or the time is up, and returns the last state either way. */
  waitFor<State>(
    projectId: number,
    seconds: number,
    load: (tx: ProjectTransaction) => Promise<State>,
    isDone: (state: State) => boolean,
  ): Promise<State> {
    const inProject = (): Promise<State> => this.database.inProject(projectId, load);
    return this.wait(String(projectId), seconds, inProject, isDone);
  }

  /** Like `waitFor`, for a change in any project. Those can be many, so loads are spaced out. */
  waitForAny<State>(
    seconds: number,
    load: () => Promise<State>,
    isDone: (state: State) => boolean,
  ): Promise<State> {
    let earliest = 0;
    const spaced = async (): Promise<State> => {
      if (Date.now() < earliest) await this.lifetime.pause(earliest - Date.now());
      earliest = Date.now() + LEAST_GAP_MS;
      return load();
    };
    return this.wait(ANY_PROJECT, seconds, spaced, isDone);
  }

  private async wait<State>(
    event: string,
    seconds: number,
    load: () => Promise<State>,
    isDone: (state: State) => boolean,
  ): Promise<State> {
    const deadline = Date.now() + seconds * 1000;
    for (;;) {
      // Listening starts before the load, so that no change falls between the two.
      const finished = new AbortController();
      const signal = AbortSignal.any([finished.signal, this.lifetime.stopping]);
      const recheck = setTimeout(
        () => finished.abort(),
        Math.max(0, Math.min(RECHECK_MS, deadline - Date.now())),
      );
      const changed = once(this.changes, event, { signal }).catch(() => undefined);
      try {
        const state = await load();
        if (isDone(state) || Date.now() >= deadline || this.lifetime.stopping.aborted) return state;
        await changed;
      } finally {
        clearTimeout(recheck);
        finished.abort();
      }
    }
  }

  private async listen(): Promise<void> {
    const client = new pg.Client(connectionConfig(this.database.url));
    client.on('notification', ({ payload = '' }) => {
      for (const event of [payload, ANY_PROJECT]) this.changes.emit(event);
    });
    client.on('error', () => undefined);
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
      await once(client, 'end', { signal: this.lifetime.stopping });
    } finally {
      await client.end();
    }
  }
}
