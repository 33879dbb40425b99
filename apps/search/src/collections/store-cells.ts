import { DIMENSIONS, NO_DISEASE, NO_DISEASE_LABEL, shapeOfCell } from '#biobank';
import type { CollectionChange } from '#biobank';
import { codeIndexes, fold, wordingsOf } from '#dictionary';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import { derivedId, uuidText } from '#rules';

const COLUMNS = DIMENSIONS.join(', ');

/** Adds the differences to the stored counts, and drops what no longer holds a sample. */
export async function storeCells(
  tx: ProjectTransaction,
  dictionary: Dictionary,
  changes: CollectionChange[],
): Promise<void> {
  const idOf = ({ key }: CollectionChange): string =>
    uuidText(derivedId(tx.projectId, 'collection', key));
  await tx.run(
    `INSERT INTO collections (project_id, id, name, disease_code, disease_label, search_text, disease_keys)
     SELECT $1, * FROM json_to_recordset($2)
       AS given (id uuid, name text, code text, label text, search_text text, disease_keys text[])
     ON CONFLICT (id) DO UPDATE SET name = excluded.name, disease_label = excluded.disease_label,
       search_text = excluded.search_text, disease_keys = excluded.disease_keys`,
    [
      tx.projectId,
      JSON.stringify(
        changes.map((change) => ({ id: idOf(change), ...describe(change, dictionary) })),
      ),
    ],
  );

  const cells = changes.flatMap((change) => {
    const id = idOf(change);
    return change.cells.map((cell) => ({ ...cell, id, shape: shapeOfCell(cell) }));
  });
  const emptied = await tx.rows<{ row: string; id: string; shape: number }>(
    `WITH written AS (
       INSERT INTO collection_cells AS cell (project_id, collection_id, shape, donors, samples, ${COLUMNS})
       SELECT $1, * FROM json_to_recordset($2)
         AS given (id uuid, shape smallint, donors integer, samples integer, ${DIMENSIONS.map((name) => `${name} text`).join(', ')})
       ON CONFLICT (collection_id, shape, ${COLUMNS})
       DO UPDATE SET donors = cell.donors + excluded.donors, samples = cell.samples + excluded.samples
       RETURNING ctid AS row, collection_id AS id, shape, samples)
     SELECT row, id, shape FROM written WHERE samples = 0`,
    [tx.projectId, JSON.stringify(cells)],
  );
  if (emptied.length === 0) return;
  await tx.run('DELETE FROM collection_cells WHERE ctid = ANY ($1::tid[])', [
    emptied.map(({ row }) => row),
  ]);
  await tx.run('DELETE FROM collections WHERE id = ANY ($1)', [
    emptied.filter(({ shape }) => shape === 0).map(({ id }) => id),
  ]);
}

function describe({ name, disease }: CollectionChange, dictionary: Dictionary): object {
  const code = codeIndexes(dictionary.code_lists)('disease').byValue(disease);
  const label = disease === NO_DISEASE ? NO_DISEASE_LABEL : (code?.label ?? disease);
  const keys = [
    ...new Set([disease, label, ...(code ? wordingsOf(code) : [])].filter(Boolean).map(fold)),
  ];
  return {
    name,
    code: disease,
    label,
    disease_keys: keys,
    search_text: [fold(name), ...keys].join('\n'),
  };
}
