import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { TableMap } from '#contracts';
import { Database, MissingObject, ObjectStore } from '#platform';
import { openSheets } from '#tables';
import type { ClosableFile } from '#tables';
import { IntakeSettings } from '../intake-settings.js';
import { partObject, storedFile } from './reading/stored-file.js';
import { uploadWithTables } from './upload.entity.js';

export interface UploadedFile {
  name: string;
  tables: TableMap[];
  /** Its text was read as it stood. */
  literal?: boolean;
  /** Absent where it is no longer kept, or cannot be opened. The caller closes it. */
  opened?: ClosableFile;
}

/** Opens the file of a submission again, for a report. */
@Injectable()
export class UploadedFiles {
  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly settings: IntakeSettings,
  ) {}

  /** Undefined for a submission that came as JSON. */
  async open(projectId: number, submission: number): Promise<UploadedFile | undefined> {
    const [upload, isFileSet] = await this.database.inProject(
      projectId,
      async (tx) =>
        [
          await uploadWithTables(tx, submission),
          await tx.run(
            'SELECT FROM submissions WHERE project_id = $1 AND number = $2 AND load IS NOT NULL',
            [projectId, submission],
          ),
        ] as const,
    );
    if (!upload) return undefined;
    const { name, tables, options, folder } = upload;
    const source = storedFile(upload, (index) => this.objects.get(partObject(folder, index)));
    const opened = await openSheets(source, options, this.settings.readLimits).catch(
      (error: unknown) => {
        const isFault =
          error instanceof Refusal
            ? error.kind === 'unavailable'
            : !(error instanceof MissingObject);
        if (isFault) throw error;
        return undefined;
      },
    );
    return { name, tables, literal: options.literal || isFileSet > 0, opened };
  }
}
