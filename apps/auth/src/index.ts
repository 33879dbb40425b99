import type { ServiceDefinition } from '#platform';
import { ApiKeyEntity } from './api-keys/api-key.entity.js';
import { ApiKeysController } from './api-keys/api-keys.controller.js';
import { ApiKeysService } from './api-keys/api-keys.service.js';
import { GdcProgramsController } from './api/gdc/gdc-programs.controller.js';
import { GdcPrograms } from './api/gdc/gdc-programs.js';
import { GdcProjectsController } from './api/gdc/gdc-projects.controller.js';
import { GdcProjects } from './api/gdc/gdc-projects.js';
import { VersionController } from './api/gdc/version.controller.js';
import { AuditLog } from './audit/audit-log.js';
import { AuditController } from './audit/audit.controller.js';
import { AuthSettings } from './auth-settings.js';
import { BootstrapAdmin } from './clients/bootstrap-admin.js';
import { ClientEntity, GrantEntity } from './clients/client.entity.js';
import { ClientsController } from './clients/clients.controller.js';
import { ClientsService } from './clients/clients.service.js';
import { InternalController } from './internal.controller.js';
import { CreateAuditLog1797811200001 } from './migrations/create-audit-log.js';
import { CreateAuth1797724800001 } from './migrations/create-auth.js';
import { GdcProjectsAndApiKeys1797897600001 } from './migrations/gdc-projects-and-api-keys.js';
import { ProgramsService } from './projects/programs.service.js';
import { ProgramEntity, ProjectEntity } from './projects/project.entity.js';
import { ProjectsController } from './projects/projects.controller.js';
import { ProjectsService } from './projects/projects.service.js';
import { SigningKeyEntity } from './tokens/signing-key.entity.js';
import { SigningKeysController } from './tokens/signing-keys.controller.js';
import { SigningKeys } from './tokens/signing-keys.js';
import { TokensController } from './tokens/tokens.controller.js';
import { TokensService } from './tokens/tokens.service.js';

export const auth: ServiceDefinition = {
  name: 'auth',
  settings: AuthSettings,
  uses: [],
  schema: {
    entities: [
      ProgramEntity,
      ProjectEntity,
      ClientEntity,
      GrantEntity,
      SigningKeyEntity,
      ApiKeyEntity,
    ],
    migrations: [
      CreateAuth1797724800001,
      CreateAuditLog1797811200001,
      GdcProjectsAndApiKeys1797897600001,
    ],
  },
  controllers: [
    ProjectsController,
    ClientsController,
    TokensController,
    SigningKeysController,
    ApiKeysController,
    GdcProgramsController,
    GdcProjectsController,
    VersionController,
    AuditController,
    InternalController,
  ],
  providers: [
    ProgramsService,
    ProjectsService,
    GdcPrograms,
    GdcProjects,
    ClientsService,
    BootstrapAdmin,
    SigningKeys,
    TokensService,
    ApiKeysService,
    AuditLog,
  ],
};
