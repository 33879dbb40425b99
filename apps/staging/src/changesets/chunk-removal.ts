import { Injectable } from '@nestjs/common';
import { Database, Lifetime, ObjectStore, Semaphore, removeFolders } from '#platform';

@Injectable()
export class ChunkRemoval {
  // Each holds a database connection, and a slow store must not take them all.
  private readonly turns = new Semaphore(2);

  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly lifetime: Lifetime,
  ) {}

  /** Not awaited, since the work is done either way. Intake's sweep removes what this misses. */
  start(folders: string[]): void {
    this.lifetime.background('Removing closed chunks', () =>
      this.turns.run(async () => {
        this.lifetime.stopping.throwIfAborted();
        await removeFolders(this.database, this.objects, [...new Set(folders)]);
      }),
    );
  }
}
