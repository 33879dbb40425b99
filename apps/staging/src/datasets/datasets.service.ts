import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { own } from '#dictionary';
import type { RecordType } from '#dictionary';
import { Database } from '#platform';
import { newestCommit } from '../commits/commit.entity.js';
import { findProjectDictionary } from '../dictionaries/dictionary-queries.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import type { DatasetView, EntityLinkView, EntityView } from './dataset.dto.js';

@Injectable()
export class DatasetsService {
  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
  ) {}

  /** From one snapshot, since an overwrite changes the dictionary and the counts together. */
  describe(project: number): Promise<DatasetView> {
    return this.database.snapshotInProject(project, async (tx) => {
      const reference = await findProjectDictionary(tx);
      if (!reference)
        throw noDataset('Load a file set with: accession dataset load DIR --project PROJECT');
      const { dataset, types } = await this.dictionaries.load(tx, reference.hash);
      if (!dataset) throw noDataset(`It uses the dictionary ${reference.name}.`);
      const commit = await newestCommit(tx);
      return {
        main_entity: dataset.main,
        commit: commit?.number ?? 0,
        dictionary: reference,
        entities: Object.entries(types).map(([name, type]) =>
          entityView(name, type, own(commit?.totals, name) ?? 0),
        ),
      };
    });
  }
}

function noDataset(advice: string): Refusal {
  return new Refusal('not_found', 'no_dataset', `The project holds no dataset. ${advice}`);
}

function entityView(name: string, type: RecordType, records: number): EntityView {
  const { title, label_singular, label_plural, description } = type;
  const properties = Object.entries(type.properties);
  const links = properties.flatMap(([field, { refers }]): EntityLinkView[] => {
    if (!refers) return [];
    const { type: referenced_entity, property: referenced_field, relationship } = refers;
    return [{ field, referenced_entity, referenced_field, relationship }];
  });
  const labels = { title, label_singular, label_plural, description };
  return { name, ...labels, key: type.key[0] ?? null, links, fields: properties.length, records };
}
