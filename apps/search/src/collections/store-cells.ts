import { DIMENSIONS, shapeOfCell } from '#biobank';
import type { CollectionChange } from '#biobank';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import { derivedId, uuidText } from '#rules';
import { storeCollections } from './store-collections.js';

const COLUMNS = DIMENSIONS.join(', ');

/** Adds the differences to the stored counts, and drops what no longer holds a sample. */
export async function storeCells(
  tx: ProjectTransaction,
  dictionary: Dictionary,
  changes: CollectionChange[],
): Promise<void> {
  const idOf = ({ key }: CollectionChange): string =>
    uuidText(derivedId(tx.projectId, 'collection', key));
  await storeCollections(
    tx,
    dictionary,
    changes.map((change) => ({ ...change, id: idOf(change) })),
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
