import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { Database, StartupError } from '#platform';
import { AuthSettings } from '../auth-settings.js';
import { findClient, insertClient } from './client-queries.js';
import { ClientEntity } from './client.entity.js';

/** Creates the admin that the settings name, once: a later rotation or revocation stands. */
@Injectable()
export class BootstrapAdmin implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly settings: AuthSettings,
  ) {}

  async onModuleInit(): Promise<void> {
    const { adminClientId: id, adminClientSecret: secret } = this.settings;
    await this.database.acrossProjects(async (tx) => {
      await tx.lock('clients');
      if (id && secret && !(await findClient(tx, id)))
        await insertClient(tx, { id, name: 'Admin', admin: true }, secret);
      if (!(await tx.manager.existsBy(ClientEntity, { admin: true }))) {
        throw new StartupError(
          'There is no admin yet. Set ACCESSION_ADMIN_CLIENT_ID and ACCESSION_ADMIN_CLIENT_SECRET.',
        );
      }
    });
  }
}
