import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { Project } from '#contracts';
import { AuthPeer, Lifetime, Semaphore } from '#platform';
import { SearchSettings } from '../search-settings.js';
import { Store } from '../store/store.js';
import { COLLECTION_TABLES } from './collection-tables.js';
import { summariseCollections } from './summarise-collections.js';

const ORGANISATION_COLUMNS = 'project INTEGER, reference VARCHAR, name VARCHAR, suspended BOOLEAN';

/** Has the store keep the collections, and a copy of whose they are, so that they outlast auth being away. */
@Injectable()
export class CollectionIndex implements OnApplicationBootstrap {
  private readonly copying = new Semaphore(1);
  private projects: Project[] = [];

  constructor(
    private readonly store: Store,
    private readonly auth: AuthPeer,
    private readonly lifetime: Lifetime,
    private readonly settings: SearchSettings,
  ) {
    store.summarise({ ...COLLECTION_TABLES, organisations: ORGANISATION_COLUMNS }, async (step) => {
      if (!this.knows(step.project)) await this.copyOrganisations(step.project);
      return summariseCollections(step);
    });
  }

  onApplicationBootstrap(): void {
    const seconds = Math.max(1, this.settings.accessCacheSeconds);
    this.lifetime.every(seconds, 'Copying the organisations', () => this.copyOrganisations());
  }

  private knows(project: number): boolean {
    return this.projects.some(({ id }) => id === project);
  }

  private copyOrganisations(wanted?: number): Promise<void> {
    return this.copying.run(async () => {
      if (wanted && this.knows(wanted)) return;
      const projects = await this.auth.projects();
      if (JSON.stringify(projects) === JSON.stringify(this.projects)) return;
      await this.store.replaceTable(
        'organisations',
        ORGANISATION_COLUMNS,
        projects.map(({ id, project_id, name, suspended }) => [id, project_id, name, suspended]),
      );
      this.projects = projects;
    });
  }
}
