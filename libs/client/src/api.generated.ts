// Written by `npm run generate:client` from OpenAPI document 8c41b8332c63b42e. Do not edit.

export interface paths {
  '/api/v1/audit': {
    get: {
      parameters: {
        query?: {
          limit?: number;
          cursor?: string;
          actor?: string;
          action?:
            | 'token.issued'
            | 'token.refused'
            | 'access.refused'
            | 'signing_key.rotated'
            | 'api_key.created'
            | 'api_key.revoked'
            | 'program.created'
            | 'program.updated'
            | 'program.deleted'
            | 'project.created'
            | 'project.updated'
            | 'project.deleted'
            | 'project.reviewed'
            | 'project.opened'
            | 'project.submitted'
            | 'project.released'
            | 'client.created'
            | 'client.updated'
            | 'client.revoked'
            | 'client.secret_rotated'
            | 'grant.set'
            | 'grant.withdrawn'
            | 'dictionary.registered'
            | 'code_list.imported'
            | 'coding.imported'
            | 'capture_kit.registered'
            | 'genes.imported'
            | 'xml_mapping.replaced'
            | 'xml_mapping.reset'
            | 'subjects.changed'
            | 'submission.received'
            | 'submission.withdrawn'
            | 'transaction.received'
            | 'transaction.closed'
            | 'commit.requested'
            | 'staging.rejected'
            | 'staging.expired'
            | 'records.read'
            | 'file.downloaded'
            | 'file.link_signed'
            | 'file.upload_started'
            | 'file.upload_aborted'
            | 'file.uploaded'
            | 'file.deleted'
            | 'dead_letter.retried'
            | 'dead_letter.dismissed'
            | 'index.rebuild_requested'
            | 'set.created'
            | 'set.updated'
            | 'set.deleted'
            | 'cohort.created'
            | 'cohort.updated'
            | 'cohort.deleted';
          since?: string;
          until?: string;
        };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['AuditEventView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/capture-kits': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['CaptureKitView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      parameters: { query: { name: string; genome_build: string } };
      requestBody: { content: { 'text/plain': string; 'application/gzip': string } };
      responses: {
        201: { content: { 'application/json': components['schemas']['CaptureKitView'] } };
      };
    };
  };
  '/api/v1/capture-kits/{kit}/bed': {
    get: {
      parameters: { path: { kit: number } };
      responses: { 200: { content: { 'text/plain; charset=utf-8': string } } };
    };
  };
  '/api/v1/clients': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['ClientView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      requestBody: { content: { 'application/json': components['schemas']['CreateClient'] } };
      responses: {
        201: { content: { 'application/json': components['schemas']['ClientWithSecret'] } };
      };
    };
  };
  '/api/v1/clients/{client}': {
    get: {
      parameters: { path: { client: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['ClientView'] } } };
    };
    delete: { parameters: { path: { client: string } }; responses: { 204: { content?: never } } };
    patch: {
      parameters: { path: { client: string } };
      requestBody: { content: { 'application/json': components['schemas']['UpdateClient'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['ClientView'] } } };
    };
  };
  '/api/v1/clients/{client}/grants/{project}': {
    put: {
      parameters: { path: { client: string; project: string } };
      requestBody: { content: { 'application/json': components['schemas']['SetGrant'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['ClientView'] } } };
    };
    delete: {
      parameters: { path: { client: string; project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['ClientView'] } } };
    };
  };
  '/api/v1/clients/{client}/secret': {
    post: {
      parameters: { path: { client: string } };
      responses: {
        201: { content: { 'application/json': components['schemas']['ClientWithSecret'] } };
      };
    };
  };
  '/api/v1/codings': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['CodingView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/codings/{coding}': {
    put: {
      parameters: { path: { coding: string } };
      requestBody: {
        content: {
          'application/octet-stream': string;
          'application/zip': string;
          'text/plain': string;
        };
      };
      responses: { 200: { content: { 'application/json': components['schemas']['CodingView'] } } };
    };
  };
  '/api/v1/cohorts': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['CohortSummary'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      requestBody: { content: { 'application/json': components['schemas']['CohortInput'] } };
      responses: { 201: { content: { 'application/json': components['schemas']['CohortReply'] } } };
    };
  };
  '/api/v1/cohorts/{cohort}': {
    get: {
      parameters: { path: { cohort: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['CohortReply'] } } };
    };
    delete: { parameters: { path: { cohort: string } }; responses: { 204: { content?: never } } };
    patch: {
      parameters: { path: { cohort: string } };
      requestBody: { content: { 'application/json': components['schemas']['CohortChangeInput'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['CohortReply'] } } };
    };
  };
  '/api/v1/cohorts/{cohort}/members': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { cohort: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['Member'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/collections': {
    get: {
      parameters: {
        query?: {
          limit?: number;
          cursor?: string;
          q?: string;
          disease?: string[];
          organisation?: string[];
          material_type?: string[];
          sex?: string[];
          age_range?: string[];
          storage_temperature?: string[];
          preservation_type?: string[];
        };
      };
      responses: {
        200: { content: { 'application/json': components['schemas']['CollectionsPage'] } };
      };
    };
  };
  '/api/v1/collections/{collection}': {
    get: {
      parameters: { path: { collection: string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['CollectionView'] } };
      };
    };
  };
  '/api/v1/commit-feed': {
    get: {
      parameters: {
        query?: {
          limit?: number;
          cursor?: string;
          wait?: number;
          start?: 'beginning' | 'now';
          project?: string;
        };
      };
      responses: {
        200: { content: { 'application/json': components['schemas']['CommitFeedPage'] } };
      };
    };
  };
  '/api/v1/dead-letters': {
    get: {
      parameters: {
        query?: { limit?: number; cursor?: string; status?: 'waiting' | 'retried' | 'dismissed' };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['DeadLetterView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/dead-letters/{letter}/dismiss': {
    post: {
      parameters: { path: { letter: number } };
      responses: {
        200: { content: { 'application/json': components['schemas']['DeadLetterView'] } };
      };
    };
  };
  '/api/v1/dead-letters/{letter}/retry': {
    post: {
      parameters: { path: { letter: number } };
      responses: {
        202: { content: { 'application/json': components['schemas']['DeadLetterView'] } };
      };
    };
  };
  '/api/v1/dictionaries': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['DictionaryView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      parameters: { query?: { name?: string; version?: string; dialect?: 'gdc' | 'gen3' } };
      requestBody: {
        content: {
          'application/json': components['schemas']['RegisterDictionary'];
          'application/gzip': components['schemas']['RegisterDictionary'];
          'application/x-tar': components['schemas']['RegisterDictionary'];
          'application/zip': components['schemas']['RegisterDictionary'];
        };
      };
      responses: {
        201: { content: { 'application/json': components['schemas']['RegisterResult'] } };
      };
    };
  };
  '/api/v1/dictionaries/{dictionary}': {
    get: {
      parameters: { path: { dictionary: string } };
      responses: { 200: { content: { 'application/json': Record<string, unknown> } } };
    };
  };
  '/api/v1/dictionaries/{dictionary}/code-lists/{list}': {
    get: {
      parameters: {
        query?: { limit?: number; cursor?: string };
        path: { dictionary: string; list: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['CodeView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      parameters: {
        query?: { mode?: 'merge' | 'replace' };
        path: { dictionary: string; list: string };
      };
      requestBody: { content: { 'text/csv': string; 'application/octet-stream': string } };
      responses: {
        201: { content: { 'application/json': components['schemas']['ImportResult'] } };
      };
    };
  };
  '/api/v1/dictionaries/{dictionary}/template': {
    get: {
      parameters: {
        query?: { type?: string; format?: 'xlsx' | 'csv' | 'tsv' };
        path: { dictionary: string };
      };
      responses: {
        200: {
          content: {
            'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': string;
            'text/csv; charset=utf-8': string;
            'text/tab-separated-values; charset=utf-8': string;
            'application/zip': string;
          };
        };
      };
    };
  };
  '/api/v1/genes': {
    put: {
      parameters: { query?: { encoding?: string; delimiter?: string } };
      requestBody: {
        content: {
          'application/octet-stream': string;
          'text/csv': string;
          'text/tab-separated-values': string;
        };
      };
      responses: {
        200: { content: { 'application/json': components['schemas']['GeneImportResult'] } };
      };
    };
  };
  '/api/v1/index': {
    get: {
      responses: {
        200: { content: { 'application/json': components['schemas']['RebuildProgress'] } };
      };
    };
  };
  '/api/v1/index/rebuild': {
    post: {
      requestBody: { content: { 'application/json': components['schemas']['RebuildInput'] } };
      responses: {
        202: { content: { 'application/json': components['schemas']['RebuildProgress'] } };
      };
    };
  };
  '/api/v1/me': {
    get: {
      responses: { 200: { content: { 'application/json': components['schemas']['ClientView'] } } };
    };
  };
  '/api/v1/oauth/token': {
    post: {
      requestBody: {
        content: { 'application/x-www-form-urlencoded': components['schemas']['OAuthRequest'] };
      };
      responses: { 200: { content: { 'application/json': components['schemas']['OAuthToken'] } } };
    };
  };
  '/api/v1/projects': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['ProjectView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      requestBody: { content: { 'application/json': components['schemas']['CreateProject'] } };
      responses: { 201: { content: { 'application/json': components['schemas']['ProjectView'] } } };
    };
  };
  '/api/v1/projects/{project}': {
    get: {
      parameters: { path: { project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['ProjectView'] } } };
    };
    patch: {
      parameters: { path: { project: string } };
      requestBody: { content: { 'application/json': components['schemas']['UpdateProject'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['ProjectView'] } } };
    };
  };
  '/api/v1/projects/{project}/audit': {
    get: {
      parameters: {
        query?: {
          limit?: number;
          cursor?: string;
          actor?: string;
          action?:
            | 'token.issued'
            | 'token.refused'
            | 'access.refused'
            | 'signing_key.rotated'
            | 'api_key.created'
            | 'api_key.revoked'
            | 'program.created'
            | 'program.updated'
            | 'program.deleted'
            | 'project.created'
            | 'project.updated'
            | 'project.deleted'
            | 'project.reviewed'
            | 'project.opened'
            | 'project.submitted'
            | 'project.released'
            | 'client.created'
            | 'client.updated'
            | 'client.revoked'
            | 'client.secret_rotated'
            | 'grant.set'
            | 'grant.withdrawn'
            | 'dictionary.registered'
            | 'code_list.imported'
            | 'coding.imported'
            | 'capture_kit.registered'
            | 'genes.imported'
            | 'xml_mapping.replaced'
            | 'xml_mapping.reset'
            | 'subjects.changed'
            | 'submission.received'
            | 'submission.withdrawn'
            | 'transaction.received'
            | 'transaction.closed'
            | 'commit.requested'
            | 'staging.rejected'
            | 'staging.expired'
            | 'records.read'
            | 'file.downloaded'
            | 'file.link_signed'
            | 'file.upload_started'
            | 'file.upload_aborted'
            | 'file.uploaded'
            | 'file.deleted'
            | 'dead_letter.retried'
            | 'dead_letter.dismissed'
            | 'index.rebuild_requested'
            | 'set.created'
            | 'set.updated'
            | 'set.deleted'
            | 'cohort.created'
            | 'cohort.updated'
            | 'cohort.deleted';
          since?: string;
          until?: string;
        };
        path: { project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['AuditEventView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/changesets': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['ChangesetView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/changesets/{changeset}': {
    get: {
      parameters: { query?: { wait?: number }; path: { changeset: string; project: string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['ChangesetView'] } };
      };
    };
  };
  '/api/v1/projects/{project}/collections': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['OwnCollectionsPage'] } };
      };
    };
  };
  '/api/v1/projects/{project}/commits': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['CommitView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      parameters: { query?: { wait?: number }; path: { project: string } };
      requestBody: { content: { 'application/json': components['schemas']['CommitInput'] } };
      responses: {
        202: { content: { 'application/json': components['schemas']['ChangesetView'] } };
      };
    };
  };
  '/api/v1/projects/{project}/commits/{commit}': {
    get: {
      parameters: { path: { commit: number; project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['CommitView'] } } };
    };
  };
  '/api/v1/projects/{project}/commits/{commit}/changes': {
    get: {
      parameters: {
        query?: { limit?: number; cursor?: string };
        path: { commit: number; project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['RecordChangeView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/dataset': {
    get: {
      parameters: { path: { project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['DatasetView'] } } };
    };
    post: {
      parameters: {
        query?: {
          dry_run?: boolean;
          name?: string;
          type?: string;
          sheet?: string;
          encoding?: string;
          delimiter?: string;
          header_row?: number;
          date_order?: 'dmy' | 'mdy' | 'ymd';
          decimal?: 'point' | 'comma';
          years_from?: number;
          missing?: string[];
          column?: string[];
          ignore_column?: string[];
          value?: string[];
          literal?: boolean;
          mode?: 'create' | 'overwrite' | 'append';
        };
        path: { project: string };
      };
      requestBody: { content: { 'application/octet-stream': string } };
      responses: { 202: { content: { 'application/json': components['schemas']['UploadView'] } } };
    };
  };
  '/api/v1/projects/{project}/dictionary': {
    get: {
      parameters: { path: { project: string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['DictionaryView'] } };
      };
    };
  };
  '/api/v1/projects/{project}/dictionary/content': {
    get: {
      parameters: { path: { project: string } };
      responses: { 200: { content: { 'application/json': Record<string, unknown> } } };
    };
  };
  '/api/v1/projects/{project}/export': {
    get: {
      parameters: {
        query?: {
          type?: string;
          format?: 'csv' | 'tsv' | 'jsonl' | 'xlsx' | 'loader';
          as_of?: number;
        };
        path: { project: string };
      };
      responses: {
        200: {
          content: {
            'text/csv; charset=utf-8': string;
            'text/tab-separated-values; charset=utf-8': string;
            'application/x-ndjson': string;
            'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': string;
            'application/zip': string;
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/files': {
    get: {
      parameters: {
        query?: {
          limit?: number;
          cursor?: string;
          state?:
            | 'registered'
            | 'uploading'
            | 'uploaded'
            | 'validating'
            | 'validated'
            | 'submitted'
            | 'processing'
            | 'processed'
            | 'released'
            | 'error'
            | 'deleted';
          id?: string[];
        };
        path: { project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['DataFile'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/index': {
    get: {
      parameters: {
        query?: { wait?: number; commit?: number; release?: number };
        path: { project: string };
      };
      responses: { 200: { content: { 'application/json': components['schemas']['IndexView'] } } };
    };
  };
  '/api/v1/projects/{project}/life': {
    get: {
      parameters: { path: { project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['LifeView'] } } };
    };
    patch: {
      parameters: { path: { project: string } };
      requestBody: { content: { 'application/json': components['schemas']['UpdateLife'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['LifeView'] } } };
    };
  };
  '/api/v1/projects/{project}/life/open': {
    post: {
      parameters: { query?: { dry_run?: boolean }; path: { project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['StepView'] } } };
    };
  };
  '/api/v1/projects/{project}/life/review': {
    post: {
      parameters: { query?: { dry_run?: boolean }; path: { project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['StepView'] } } };
    };
  };
  '/api/v1/projects/{project}/life/submit': {
    post: {
      parameters: { query?: { dry_run?: boolean }; path: { project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['StepView'] } } };
    };
  };
  '/api/v1/projects/{project}/pairs': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['PairView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/platform-units': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['PlatformUnitView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/readiness': {
    get: {
      parameters: { path: { project: string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['ReadinessReport'] } };
      };
    };
  };
  '/api/v1/projects/{project}/readiness/{check}': {
    get: {
      parameters: {
        query?: { limit?: number; cursor?: string };
        path: { check: string; project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['ReadinessFinding'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/records': {
    get: {
      parameters: {
        query?: { limit?: number; cursor?: string; type?: string; as_of?: number };
        path: { project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['RecordView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/records/{record}': {
    get: {
      parameters: { query?: { as_of?: number }; path: { record: string; project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['RecordView'] } } };
    };
  };
  '/api/v1/projects/{project}/reject': {
    post: {
      parameters: { query?: { wait?: number }; path: { project: string } };
      responses: {
        202: { content: { 'application/json': components['schemas']['ChangesetView'] } };
      };
    };
  };
  '/api/v1/projects/{project}/releases': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['ReleaseView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      parameters: { query?: { dry_run?: boolean }; path: { project: string } };
      requestBody: { content: { 'application/json': components['schemas']['ReleaseInput'] } };
      responses: {
        200: { content: { 'application/json': components['schemas']['ReleaseView'] } };
        201: { content: { 'application/json': components['schemas']['ReleaseView'] } };
      };
    };
  };
  '/api/v1/projects/{project}/subjects': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['SubjectPage'] } } };
    };
    put: {
      parameters: { query?: { column?: string; encoding?: string }; path: { project: string } };
      requestBody: {
        content: {
          'application/json': { ids: string[] };
          'text/plain': { ids: string[] };
          'text/csv': { ids: string[] };
          'application/octet-stream': { ids: string[] };
        };
      };
      responses: {
        200: { content: { 'application/json': components['schemas']['SubjectsChange'] } };
      };
    };
    post: {
      parameters: { query?: { column?: string; encoding?: string }; path: { project: string } };
      requestBody: {
        content: {
          'application/json': { ids: string[] };
          'text/plain': { ids: string[] };
          'text/csv': { ids: string[] };
          'application/octet-stream': { ids: string[] };
        };
      };
      responses: {
        200: { content: { 'application/json': components['schemas']['SubjectsChange'] } };
      };
    };
    delete: {
      parameters: { path: { project: string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['SubjectsChange'] } };
      };
    };
  };
  '/api/v1/projects/{project}/subjects/remove': {
    post: {
      parameters: { query?: { column?: string; encoding?: string }; path: { project: string } };
      requestBody: {
        content: {
          'application/json': { ids: string[] };
          'text/plain': { ids: string[] };
          'text/csv': { ids: string[] };
          'application/octet-stream': { ids: string[] };
        };
      };
      responses: {
        200: { content: { 'application/json': components['schemas']['SubjectsChange'] } };
      };
    };
  };
  '/api/v1/projects/{project}/subjects/unregistered': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['UnregisteredCase'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/submissions': {
    get: {
      parameters: {
        query?: {
          limit?: number;
          cursor?: string;
          state?: 'open' | 'committed' | 'rejected' | 'expired';
        };
        path: { project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['SubmissionView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      parameters: { query?: { dry_run?: boolean }; path: { project: string } };
      requestBody: { content: { 'application/json': components['schemas']['SubmissionInput'] } };
      responses: {
        202: { content: { 'application/json': components['schemas']['SubmissionView'] } };
      };
    };
  };
  '/api/v1/projects/{project}/submissions/{submission}': {
    get: {
      parameters: { query?: { wait?: number }; path: { submission: number; project: string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['SubmissionView'] } };
      };
    };
    delete: {
      parameters: { query?: { wait?: number }; path: { submission: number; project: string } };
      responses: {
        202: { content: { 'application/json': components['schemas']['ChangesetView'] } };
      };
    };
  };
  '/api/v1/projects/{project}/submissions/{submission}/findings': {
    get: {
      parameters: {
        query?: { limit?: number; cursor?: string; severity?: 'error' | 'warning' };
        path: { submission: number; project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['FindingView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/submissions/{submission}/operations': {
    get: {
      parameters: {
        query?: { limit?: number; cursor?: string };
        path: { submission: number; project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['StagedOperationView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/submissions/{submission}/report': {
    get: {
      parameters: {
        query?: { wait?: number; format?: 'json' | 'csv' | 'xlsx' };
        path: { submission: number; project: string };
      };
      responses: {
        200: {
          content: {
            'application/json': components['schemas']['ReportView'];
            'text/csv': string;
            'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': string;
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/template': {
    get: {
      parameters: {
        query?: { type?: string; format?: 'xlsx' | 'csv' | 'tsv' };
        path: { project: string };
      };
      responses: {
        200: {
          content: {
            'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet': string;
            'text/csv; charset=utf-8': string;
            'text/tab-separated-values; charset=utf-8': string;
            'application/zip': string;
          };
        };
      };
    };
  };
  '/api/v1/projects/{project}/uploads': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { project: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['UploadView'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      parameters: {
        query?: {
          dry_run?: boolean;
          name?: string;
          type?: string;
          sheet?: string;
          encoding?: string;
          delimiter?: string;
          header_row?: number;
          date_order?: 'dmy' | 'mdy' | 'ymd';
          decimal?: 'point' | 'comma';
          years_from?: number;
          missing?: string[];
          column?: string[];
          ignore_column?: string[];
          value?: string[];
          literal?: boolean;
          replaces?: number;
        };
        path: { project: string };
      };
      requestBody: { content: { 'application/octet-stream': string } };
      responses: { 202: { content: { 'application/json': components['schemas']['UploadView'] } } };
    };
  };
  '/api/v1/projects/{project}/uploads/{upload}': {
    get: {
      parameters: { query?: { wait?: number }; path: { upload: string; project: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['UploadView'] } } };
    };
  };
  '/api/v1/search': {
    get: {
      parameters: {
        query?: {
          project?: string;
          projects?: string[];
          released?: boolean;
          commit?: number;
          wait?: number;
          type?: string;
          q?: string;
          fields?: string[];
          limit?: number;
          cursor?: string;
          filter?: string;
          sort?: string;
          facets?: string;
        };
      };
      responses: { 200: { content: { 'application/json': components['schemas']['SearchPage'] } } };
    };
    post: {
      requestBody: { content: { 'application/json': components['schemas']['SearchRequest'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['SearchPage'] } } };
    };
  };
  '/api/v1/search/export': {
    get: {
      parameters: {
        query?: {
          project?: string;
          projects?: string[];
          released?: boolean;
          commit?: number;
          wait?: number;
          type?: string;
          q?: string;
          fields?: string[];
          format?: 'tsv' | 'csv' | 'jsonl' | 'parquet';
          filter?: string;
          sort?: string;
        };
      };
      responses: {
        200: {
          content: {
            'text/tab-separated-values; charset=utf-8': string;
            'text/csv; charset=utf-8': string;
            'application/x-ndjson': string;
            'application/vnd.apache.parquet': string;
          };
        };
      };
    };
    post: {
      requestBody: {
        content: { 'application/json': components['schemas']['SearchExportRequest'] };
      };
      responses: {
        200: {
          content: {
            'text/tab-separated-values; charset=utf-8': string;
            'text/csv; charset=utf-8': string;
            'application/x-ndjson': string;
            'application/vnd.apache.parquet': string;
          };
        };
      };
    };
  };
  '/api/v1/search/fields': {
    get: {
      parameters: {
        query?: {
          project?: string;
          projects?: string[];
          released?: boolean;
          commit?: number;
          wait?: number;
          type?: string;
          folder?: string;
          q?: string;
          field?: string;
          limit?: number;
          cursor?: string;
        };
      };
      responses: { 200: { content: { 'application/json': components['schemas']['FieldsPage'] } } };
    };
  };
  '/api/v1/search/quick': {
    get: {
      parameters: {
        query: {
          project?: string;
          projects?: string[];
          released?: boolean;
          commit?: number;
          wait?: number;
          q: string;
          type?: string;
          limit?: number;
        };
      };
      responses: { 200: { content: { 'application/json': components['schemas']['QuickHits'] } } };
    };
  };
  '/api/v1/sets': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['SetSummary'][];
              next: string | null;
            };
          };
        };
      };
    };
    post: {
      requestBody: { content: { 'application/json': components['schemas']['SetInput'] } };
      responses: { 201: { content: { 'application/json': components['schemas']['SetReply'] } } };
    };
  };
  '/api/v1/sets/combine': {
    post: {
      requestBody: { content: { 'application/json': components['schemas']['CombinationInput'] } };
      responses: { 201: { content: { 'application/json': components['schemas']['SetReply'] } } };
    };
  };
  '/api/v1/sets/{set}': {
    get: {
      parameters: { path: { set: string } };
      responses: { 200: { content: { 'application/json': components['schemas']['SetReply'] } } };
    };
    delete: { parameters: { path: { set: string } }; responses: { 204: { content?: never } } };
  };
  '/api/v1/sets/{set}/append': {
    post: {
      parameters: { path: { set: string } };
      requestBody: { content: { 'application/json': components['schemas']['MembersInput'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['SetReply'] } } };
    };
  };
  '/api/v1/sets/{set}/members': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string }; path: { set: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['Member'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/sets/{set}/remove': {
    post: {
      parameters: { path: { set: string } };
      requestBody: { content: { 'application/json': components['schemas']['MembersInput'] } };
      responses: { 200: { content: { 'application/json': components['schemas']['SetReply'] } } };
    };
  };
  '/api/v1/signing-keys': {
    post: {
      responses: {
        201: { content: { 'application/json': components['schemas']['SigningKeyView'] } };
      };
    };
  };
  '/api/v1/xml-mappings': {
    get: {
      parameters: { query?: { limit?: number; cursor?: string } };
      responses: {
        200: {
          content: {
            'application/json': {
              total: number;
              items: components['schemas']['XmlMappingView'][];
              next: string | null;
            };
          };
        };
      };
    };
  };
  '/api/v1/xml-mappings/{kind}': {
    get: {
      parameters: { path: { kind: 'biospecimen' | 'clinical' } };
      responses: { 200: { content: { 'application/yaml': string } } };
    };
    put: {
      parameters: { path: { kind: 'biospecimen' | 'clinical' } };
      requestBody: { content: { 'application/yaml': string } };
      responses: {
        200: { content: { 'application/json': components['schemas']['XmlMappingView'] } };
      };
    };
    delete: {
      parameters: { path: { kind: 'biospecimen' | 'clinical' } };
      responses: {
        200: { content: { 'application/json': components['schemas']['XmlMappingView'] } };
      };
    };
  };
}
export interface components {
  schemas: {
    AuditEventView: {
      id: string;
      at: string;
      actor: string;
      actor_name: string | null;
      address: string | null;
      request_id: string | null;
      action: string;
      project: number | null;
      details: Record<string, unknown>;
    };
    CaptureKitView: {
      id: number;
      name: string;
      genome_build: 'hg18' | 'hg19' | 'GRCh38';
      regions: number;
      bases: number;
      md5sum: string;
      registered_at: string;
    };
    CausePlaceView: {
      file?: string;
      sheet?: string;
      row?: number;
      column?: string;
      position?: number;
      message: string;
    };
    CauseValueView: { value: string; count: number; suggestion?: string };
    CauseView: {
      number: number;
      severity: 'error' | 'warning';
      code: string;
      type?: string;
      field?: string;
      count: number;
      message: string;
      values: components['schemas']['CauseValueView'][];
      values_exact: boolean;
      places: components['schemas']['CausePlaceView'][];
    };
    ChangesetView: {
      id: string;
      action:
        | 'update'
        | 'replace'
        | 'reject'
        | 'expire'
        | 'dry_run'
        | 'withdraw'
        | 'transaction'
        | 'load';
      status: 'pending' | 'committed' | 'discarded' | 'failed';
      commit: number | null;
      failure: components['schemas']['FailureView'] | null;
      requested_by: string;
      requested_at: string;
      finished_at: string | null;
    };
    CheckResult: {
      code: string;
      severity: 'error' | 'warning';
      title: string;
      advice: string;
      count: number;
      records: components['schemas']['ReadinessFinding'][];
    };
    ClientView: {
      client_id: string;
      name: string;
      admin: boolean;
      status: 'active' | 'suspended' | 'revoked';
      grants: components['schemas']['ProjectGrant'][];
      created_at: string;
    };
    ClientWithSecret: {
      client_id: string;
      name: string;
      admin: boolean;
      status: 'active' | 'suspended' | 'revoked';
      grants: components['schemas']['ProjectGrant'][];
      created_at: string;
      client_secret: string;
    };
    CodeView: {
      id: number;
      value: string;
      label?: string;
      sort_order?: number;
      placeholder?: boolean;
      aliases?: string[];
      synonyms?: string[];
      attributes?: Record<string, unknown>;
    };
    CodingView: {
      name: string;
      title: string;
      file: string;
      codes: number;
      categories: number;
      imported_at: string | null;
    };
    CohortChangeInput: {
      filter?: Record<string, unknown>;
      dialect?: 'native' | 'gdc';
      mode?: 'dynamic' | 'frozen';
      projects?: string[] | null;
      shared_with?: string | null;
      name?: string;
    };
    CohortInput: {
      filter?: Record<string, unknown>;
      dialect?: 'native' | 'gdc';
      mode?: 'dynamic' | 'frozen';
      projects?: string[] | null;
      shared_with?: string | null;
      name: string;
      type?: string;
    };
    CohortReply: {
      id: string;
      name: string | null;
      type: string;
      dialect: 'native' | 'gdc';
      created_at: string;
      updated_at: string;
      mode: 'dynamic' | 'frozen';
      owner: string;
      shared_with: string | null;
      size: number | null;
      owner_active: boolean;
      problem?: string;
      filter?: Record<string, unknown> | null;
      projects?: string[] | null;
    };
    CohortSummary: {
      id: string;
      name: string | null;
      type: string;
      dialect: 'native' | 'gdc';
      created_at: string;
      updated_at: string;
      mode: 'dynamic' | 'frozen';
      owner: string;
      shared_with: string | null;
    };
    CollectionView: {
      id: string;
      title: string;
      name: string | null;
      disease: components['schemas']['DiseaseView'];
      organisation: components['schemas']['OrganisationView'];
      donors: string;
      materials: components['schemas']['MaterialView'][];
      sample_sets: components['schemas']['SampleSetView'][];
    };
    CollectionsPage: {
      total: number;
      items: components['schemas']['CollectionView'][];
      next: string | null;
      facets: Record<string, unknown>;
    };
    CombinationInput: {
      operation: 'union' | 'intersection' | 'difference';
      sets: string[];
      name?: string;
    };
    CommitFeedEntry: {
      project: number;
      number: number;
      created: number;
      updated: number;
      deleted: number;
      committed_at: string;
    };
    CommitFeedPage: { items: components['schemas']['CommitFeedEntry'][]; next: string };
    CommitInput: { mode: 'update' | 'replace'; allow_empty?: boolean };
    CommitView: {
      number: number;
      mode: 'update' | 'replace';
      created: number;
      updated: number;
      deleted: number;
      unchanged: number;
      totals: Record<string, unknown>;
      submissions: number[];
      changeset: string;
      dictionary_hash: string;
      committed_by: string;
      committed_at: string;
    };
    CreateClient: {
      name: string;
      grants?: components['schemas']['ProjectGrant'][];
      admin?: boolean;
    };
    CreateProject: {
      program: string;
      code: string;
      dictionary?: string;
      name?: string;
      id?: number;
    };
    DataFile: {
      id: string;
      type: string;
      submitter_id: string | null;
      file_name: string | null;
      file_size: number | null;
      md5sum: string | null;
      file_state:
        | 'registered'
        | 'uploading'
        | 'uploaded'
        | 'validating'
        | 'validated'
        | 'submitted'
        | 'processing'
        | 'processed'
        | 'released'
        | 'error'
        | 'deleted';
      error_type: string | null;
      upload_id: string | null;
    };
    DatasetView: {
      main_entity: string;
      commit: number;
      dictionary: components['schemas']['DictionaryView'];
      entities: components['schemas']['EntityView'][];
    };
    DeadLetterView: {
      id: number;
      status: 'waiting' | 'retried' | 'dismissed';
      topic: string;
      consumer: string;
      error: string;
      project: number | null;
      message: Record<string, unknown> | null;
      received_at: string;
    };
    DictionaryView: { name: string; version: string; hash: string };
    DictionaryWarning: { at: string; message: string };
    DiseaseView: { code: string | null; label: string };
    EntityLinkView: {
      field: string;
      referenced_entity: string;
      referenced_field: string;
      relationship: 'one_to_one' | 'many_to_one';
    };
    EntityView: {
      name: string;
      title?: string;
      label_singular?: string;
      label_plural?: string;
      description?: string;
      key: string | null;
      links: components['schemas']['EntityLinkView'][];
      fields: number;
      records: number;
    };
    FacetRequest: {
      field: string;
      name?: string;
      kind?: 'terms' | 'stats' | 'histogram' | 'ranges';
      size?: number;
      interval?: number | string;
      ranges?: components['schemas']['RangeRequest'][];
      percentiles?: number[];
    };
    FailureView: { code: string; message: string };
    FieldCode: {
      value: string | number | boolean;
      label?: string;
      parent?: string | number | boolean;
      concept?: string;
    };
    FieldGroup: { name: string; fields: number };
    FieldView: {
      field: string;
      type: string;
      name: string;
      kind: 'text' | 'integer' | 'number' | 'boolean' | 'date' | 'date_time' | 'json';
      many: boolean;
      title?: string;
      description?: string;
      units?: string;
      folder?: string[];
      concept?: string;
      linkout?: string;
      sparse?: boolean;
      duration?: boolean;
      code_count?: number;
      codes?: components['schemas']['FieldCode'][];
    };
    FieldsPage: {
      total: number;
      commits: { [key: string]: number };
      items: components['schemas']['FieldView'][];
      next: string | null;
      main: string | null;
      types: components['schemas']['FieldGroup'][];
      folders: components['schemas']['FieldGroup'][];
    };
    FindingView: {
      id: number;
      code: string;
      severity: 'error' | 'warning';
      message: string;
      op?: 'put' | 'delete';
      type?: string;
      position?: number;
      file?: string;
      sheet?: string;
      row?: number;
      column?: number;
      heading?: string;
      identifiers?: Record<string, unknown>;
      field?: string;
      value?: string;
      suggestion?: string;
    };
    GeneImportResult: { genes: number; ignored_columns: string[]; warnings: string[] };
    ImportResult: {
      name: string;
      version: string;
      hash: string;
      projects_moved: number;
      projects_kept: number;
      added: number;
      changed: number;
      removed: number;
      ignored_columns: string[];
      warnings?: string[];
    };
    IndexView: { commit: number; release?: number };
    LifeView: {
      state: 'open' | 'review' | 'submitted';
      releasable: boolean;
      open_mutations: boolean;
      release: components['schemas']['ReleaseView'] | null;
    };
    MaterialView: {
      material_type: string;
      storage_temperature: string | null;
      preservation_types: string[];
      share: string;
    };
    Member: { id: string };
    MembersInput: {
      values?: (string | number | boolean)[];
      field?: string;
      filter?: Record<string, unknown>;
      dialect?: 'native' | 'gdc';
      projects?: string[];
    };
    OAuthRequest: { grant_type: 'client_credentials'; client_id?: string; client_secret?: string };
    OAuthToken: { access_token: string; token_type: 'Bearer'; expires_in: number };
    OperationInput: { op?: 'put' | 'delete'; type: string; properties: Record<string, unknown> };
    OrganisationView: { id: number; project_id: string; name: string };
    OwnCollection: {
      id: string;
      name: string | null;
      disease: components['schemas']['DiseaseView'];
      donors: number;
      samples: number;
      published: boolean;
    };
    OwnCollectionsPage: {
      commit: number;
      total: number;
      items: components['schemas']['OwnCollection'][];
      next: string | null;
    };
    PairView: {
      case: components['schemas']['RecordName'];
      strategy: 'Low Pass WGS' | 'Targeted Sequencing' | 'WGS' | 'WXS';
      tumor: components['schemas']['RecordName'];
      normal: components['schemas']['RecordName'] | null;
      rule:
        | 'only_normal'
        | 'selected_normal'
        | 'sample_type'
        | 'submitted_first'
        | 'no_matched_normal'
        | 'unpaired';
      reason: string;
      provisional: boolean;
      commit: number | null;
    };
    PlatformUnitView: { id: string; submitter_id: string | null; platform_unit: string | null };
    Problem: {
      type: string;
      title: string;
      status: number;
      code: string;
      detail: string;
      request_id: string;
      errors?: components['schemas']['ProblemFault'][];
    };
    ProblemFault: { at: string; message: string };
    ProjectGrant: { role: 'reader' | 'submitter' | 'steward'; project: string };
    ProjectView: {
      id: number;
      project_id: string;
      program: string;
      code: string;
      name: string;
      suspended: boolean;
      created_at: string;
    };
    QuickHit: {
      type: string;
      id: string;
      project_id?: string;
      field: string;
      value: string;
      match: 'exact' | 'prefix' | 'inside';
    };
    QuickHits: {
      total: number;
      commits: { [key: string]: number };
      items: components['schemas']['QuickHit'][];
    };
    RangeRequest: { from?: number | string; to?: number | string };
    ReadinessFinding: { id: string; submitter_id: string | null; type: string; message: string };
    ReadinessReport: {
      ready: boolean;
      commit: number;
      errors: number;
      warnings: number;
      checks: components['schemas']['CheckResult'][];
    };
    RebuildInput: { project?: string };
    RebuildProgress: { projects: number; rebuilding: number };
    RecordChangeView: {
      change: 'created' | 'updated' | 'deleted';
      id: string;
      type: string;
      properties: Record<string, unknown>;
    };
    RecordName: { id: string; submitter_id: string | null };
    RecordView: { id: string; type: string; properties: Record<string, unknown>; commit: number };
    RegisterDictionary: {
      name: string;
      version: string;
      files: Record<string, unknown>;
      dialect?: 'gdc' | 'gen3';
    };
    RegisterResult: {
      name: string;
      version: string;
      hash: string;
      projects_moved: number;
      projects_kept: number;
      dialect?: 'gdc' | 'gen3';
      warnings: components['schemas']['DictionaryWarning'][];
    };
    ReleaseInput: { name?: string };
    ReleaseView: {
      name: string;
      number: number;
      commit: number;
      open_mutations: boolean;
      released_at: string;
      released_by: string;
    };
    ReportView: { errors: number; warnings: number; causes: components['schemas']['CauseView'][] };
    SampleSetView: {
      sex: string | null;
      age_range: string | null;
      donors: string;
      materials: components['schemas']['MaterialView'][];
    };
    SearchBucket: {
      key: string | number | boolean;
      count: number;
      label?: string;
      parent?: string | number | boolean;
      from?: string | number | boolean;
      to?: string | number | boolean;
    };
    SearchExportRequest: {
      project?: string;
      projects?: string[];
      released?: boolean;
      commit?: number;
      wait?: number;
      type?: string;
      q?: string;
      fields?: string[];
      format?: 'tsv' | 'csv' | 'jsonl' | 'parquet';
      filter?: { [key: string]: unknown };
      sort?: components['schemas']['SortRequest'][];
    };
    SearchFacet: {
      missing: number;
      buckets?: components['schemas']['SearchBucket'][];
      more?: number;
      stats?: components['schemas']['SearchStats'];
      sparse?: components['schemas']['SearchBucket'][];
    };
    SearchPage: {
      total: number;
      commits: { [key: string]: number };
      items: { [key: string]: unknown }[];
      next: string | null;
      facets: { [key: string]: components['schemas']['SearchFacet'] };
    };
    SearchRequest: {
      project?: string;
      projects?: string[];
      released?: boolean;
      commit?: number;
      wait?: number;
      type?: string;
      q?: string;
      fields?: string[];
      limit?: number;
      cursor?: string;
      filter?: { [key: string]: unknown };
      sort?: components['schemas']['SortRequest'][];
      facets?: components['schemas']['FacetRequest'][];
    };
    SearchStats: {
      count: number;
      min?: string | number | boolean;
      max?: string | number | boolean;
      avg?: number;
      sum?: number;
      std_deviation?: number;
      percentiles?: { [key: string]: number };
    };
    SetGrant: { role: 'reader' | 'submitter' | 'steward' };
    SetInput: {
      values?: (string | number | boolean)[];
      field?: string;
      filter?: Record<string, unknown>;
      dialect?: 'native' | 'gdc';
      projects?: string[];
      type: string;
      name?: string;
    };
    SetReply: {
      id: string;
      name: string | null;
      type: string;
      dialect: 'native' | 'gdc';
      created_at: string;
      updated_at: string;
      size: number | null;
      unmatched?: (string | number | boolean)[];
    };
    SetSummary: {
      id: string;
      name: string | null;
      type: string;
      dialect: 'native' | 'gdc';
      created_at: string;
      updated_at: string;
    };
    SigningKeyView: { kid: string };
    SortRequest: {
      field: string;
      order?: 'asc' | 'desc';
      mode?: 'min' | 'max' | 'avg' | 'sum';
      missing?: 'first' | 'last';
    };
    StagedOperationView: {
      op?: 'put' | 'delete';
      type: string;
      properties: Record<string, unknown>;
      id: string;
      position: number;
    };
    StepView: {
      state: 'open' | 'review' | 'submitted';
      releasable: boolean;
      open_mutations: boolean;
      release: components['schemas']['ReleaseView'] | null;
      submitted_records: number;
    };
    SubjectPage: {
      enforced: boolean;
      total: number;
      items: components['schemas']['SubjectView'][];
      next: string | null;
    };
    SubjectView: { submitter_id: string };
    SubjectsChange: {
      enforced: boolean;
      total: number;
      added: number;
      removed: number;
      unregistered: number;
      unregistered_cases: components['schemas']['UnregisteredCase'][];
      warnings: string[];
    };
    SubmissionInput: { operations: components['schemas']['OperationInput'][] };
    SubmissionView: {
      number: number;
      directory_id: number;
      state: 'open' | 'committed' | 'rejected' | 'expired';
      processing: 'running' | 'done' | 'failed';
      dry_run: boolean;
      operations: number;
      processed: number;
      passed: number;
      failed: number;
      errors: number;
      warnings: number;
      changeset: string | null;
      commit_failure: string | null;
      submitted_by: string;
      received_at: string;
    };
    TableView: { file: string; sheet?: string; type?: string; header_row: number };
    UnregisteredCase: { id: string; submitter_id: string | null };
    UpdateClient: { name?: string; suspended?: boolean };
    UpdateLife: { releasable?: boolean; open_mutations?: boolean };
    UpdateProject: { name?: string; suspended?: boolean };
    UploadView: {
      id: string;
      name: string;
      status: 'receiving' | 'reading' | 'checking' | 'done' | 'failed';
      bytes: number;
      share_read: number;
      failure: components['schemas']['FailureView'] | null;
      tables: components['schemas']['TableView'][];
      submission: components['schemas']['SubmissionView'] | null;
      received_at: string;
    };
    XmlMappingView: {
      kind: 'biospecimen' | 'clinical';
      sha256: string;
      replaced_at: string | null;
    };
  };
}
