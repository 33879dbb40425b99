import { NO_DISEASE, NO_DISEASE_LABEL } from '#biobank';
import { codeIndexes, fold, wordingsOf } from '#dictionary';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';

export interface Collection {
  id: string;
  name: string;
  disease: string;
}

/** Writes collections with the words by which they are shown and found. */
export async function storeCollections(
  tx: ProjectTransaction,
  dictionary: Dictionary,
  collections: Collection[],
): Promise<void> {
  await tx.run(
    `INSERT INTO collections (project_id, id, name, disease_code, disease_label, search_text, disease_keys)
     SELECT $1, * FROM json_to_recordset($2)
       AS given (id uuid, name text, code text, label text, search_text text, disease_keys text[])
     ON CONFLICT (id) DO UPDATE SET name = excluded.name, disease_label = excluded.disease_label,
       search_text = excluded.search_text, disease_keys = excluded.disease_keys`,
    [
      tx.projectId,
      JSON.stringify(collections.map((collection) => describe(collection, dictionary))),
    ],
  );
}

/** Gives all of a project's collections the labels and synonyms of a new dictionary version. */
export async function relabelCollections(
  tx: ProjectTransaction,
  dictionary: Dictionary,
): Promise<void> {
  const sql = 'SELECT id, name, disease_code AS disease FROM collections WHERE project_id = $1';
  await storeCollections(tx, dictionary, await tx.rows<Collection>(sql, [tx.projectId]));
}

function describe({ id, name, disease }: Collection, dictionary: Dictionary): object {
  const code = codeIndexes(dictionary.code_lists)('disease').byValue(disease);
  const label = disease === NO_DISEASE ? NO_DISEASE_LABEL : (code?.label ?? disease);
  const keys = [
    ...new Set([disease, label, ...(code ? wordingsOf(code) : [])].filter(Boolean).map(fold)),
  ];
  return {
    id,
    name,
    code: disease,
    label,
    disease_keys: keys,
    search_text: [fold(name), ...keys].join('\n'),
  };
}

export async function removeCollections(tx: ProjectTransaction): Promise<void> {
  await tx.run(
    'DELETE FROM collection_cells WHERE collection_id IN (SELECT id FROM collections WHERE project_id = $1)',
    [tx.projectId],
  );
  for (const table of ['collections', 'donors'])
    await tx.run(`DELETE FROM ${table} WHERE project_id = $1`, [tx.projectId]);
}
