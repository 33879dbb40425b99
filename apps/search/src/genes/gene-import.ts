import { Injectable } from '@nestjs/common';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { Actions, Database } from '#platform';
import type { Actor } from '#platform';
import { bufferSource, openSheets } from '#tables';
import { SearchSettings } from '../search-settings.js';
import type { GeneImportQuery, GeneImportResult } from './gene.dto.js';
import { readGenes } from './read-genes.js';

/** Replaces the instance's gene table. Each replica finds that out when it next needs genes. */
@Injectable()
export class GeneImport {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly settings: SearchSettings,
  ) {}

  async import(actor: Actor, file: Buffer, options: GeneImportQuery): Promise<GeneImportResult> {
    const opened = await openSheets(bufferSource('', file), options, DEFAULT_READ_LIMITS);
    const { rows, ignoredColumns, warnings } = await readGenes(
      opened.sheets,
      this.settings.maxBodyBytes,
    ).finally(() => opened.close());
    const notes = [opened, ...opened.sheets].flatMap((each) => each.notes);
    const result = {
      genes: rows.length,
      ignored_columns: ignoredColumns,
      warnings: [...notes.map(({ message }) => message), ...warnings],
    };
    return this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        async () => {
          await tx.run(
            `INSERT INTO gene_table (version, content, imported_at) VALUES (gen_random_uuid(), $1, now())
             ON CONFLICT (is_only) DO UPDATE
               SET version = excluded.version, content = excluded.content, imported_at = now()`,
            [JSON.stringify(rows)],
          );
          return result;
        },
        ({ genes }) => ({ action: 'genes.imported', details: { genes } }),
      ),
    );
  }
}
