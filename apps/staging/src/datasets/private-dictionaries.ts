import { hash as digest } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { Dictionary } from '#dictionary';
import { Database, Lifetime } from '#platform';
import { StagingSettings } from '../staging-settings.js';

/** Stores datasets' dictionaries. One becomes its project's own only through a commit. */
@Injectable()
export class PrivateDictionaries implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly lifetime: Lifetime,
    private readonly settings: StagingSettings,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(3600, 'Removing unused dataset dictionaries', () => this.removeUnused());
  }

  /** Returns its hash. To propose one again only puts off its removal. */
  async propose(project: number, dictionary: Dictionary): Promise<string> {
    const name = `dataset:${project}`;
    const content = JSON.stringify(dictionary);
    // With the project in the hash, two projects that load the same files share nothing.
    const hash = digest('sha256', `${name}\n${content}`);
    await this.database.inProject(project, async (tx) => {
      await tx.lock(name);
      if (await tx.run('UPDATE dictionaries SET created_at = now() WHERE hash = $1', [hash]))
        return;
      await tx.run(
        `INSERT INTO dictionaries (hash, name, version, owner, content, created_at)
         VALUES ($1, $2, $3, $4, $5, now())`,
        [hash, name, `${dictionary.version}+${hash.slice(0, 16)}`, project, content],
      );
    });
    return hash;
  }

  /** Dry runs and failed loads leave these. One that any commit used stays, for reading history. */
  async removeUnused(): Promise<void> {
    await this.database.acrossProjects((tx) =>
      tx.run(
        `DELETE FROM dictionaries
         WHERE owner IS NOT NULL AND created_at < now() - $1 * interval '1 day'
           AND NOT EXISTS (SELECT FROM ledgers WHERE project_id = owner AND dictionary_hash = hash)
           AND NOT EXISTS (SELECT FROM commits WHERE project_id = owner AND dictionary_hash = hash)`,
        [this.settings.unusedDictionaryDays],
      ),
    );
  }
}
