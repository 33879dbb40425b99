import { Injectable } from '@nestjs/common';
import { Database, Lifetime, ObjectStore, removeFolders } from '#platform';

@Injectable()
export class ChunkRemoval {
  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly lifetime: Lifetime,
  ) {}

  /** Not awaited, since the work is done either way. Intake's sweep removes what this misses. */
  start(folders: string[]): void {
    this.lifetime.background('Removing closed chunks', () =>
      removeFolders(this.database, this.objects, [...new Set(folders)]),
    );
  }
}
