import { Injectable } from '@nestjs/common';
import { locator } from '#contracts';
import type { Finding, Severity } from '#contracts';
import { Database, numberCursor, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { uploadWithTables } from '../uploads/upload.entity.js';
import { loadFindings } from './findings.js';
import type { StoredFinding } from './findings.js';
import { requireSubmission } from './submission-reader.js';

const BATCH = 2000;
const OF_SUBMISSION = 'FROM findings WHERE project_id = $1 AND submission = $2';
// All others are stored in the order of their positions. These are few.
const OUT_OF_ORDER = `(chunk < 0 OR strpos(finding, '"position":') = 0)`;

/** Reads findings, each with its place in the file that it is about. */
@Injectable()
export class FindingsReader {
  constructor(private readonly database: Database) {}

  page(
    projectId: number,
    number: number,
    query: PageQuery & { severity?: Severity },
  ): Promise<Page<StoredFinding>> {
    const { severity, limit } = query;
    const offset = numberCursor(query) ?? 0;
    return this.database.inProject(projectId, async (tx) => {
      const { errors, warnings } = await requireSubmission(tx, number);
      const total = (severity === 'warning' ? 0 : errors) + (severity === 'error' ? 0 : warnings);
      const findings = await loadFindings(tx, number, { severity, offset, limit: limit + 1 });
      const locate = locator((await uploadWithTables(tx, number))?.tables ?? []);
      return pageOf(findings.map(locate), total, query, () => offset + limit);
    });
  }

  /** Those with no position first, and then by position. It holds no connection between batches. */
  async *inOrder(projectId: number, number: number): AsyncGenerator<Finding[]> {
    const [upload, stray] = await this.database.inProject(
      projectId,
      async (tx) =>
        [
          await uploadWithTables(tx, number),
          await tx.rows<{ finding: string }>(
            `SELECT finding ${OF_SUBMISSION} AND ${OUT_OF_ORDER} ORDER BY chunk DESC, id`,
            [projectId, number],
          ),
        ] as const,
    );
    const locate = locator(upload?.tables ?? []);
    const waiting = stray.map(parse).sort(byPosition);
    for await (const batch of this.ofChunks(projectId, number)) {
      const later = waiting.findIndex((each) => byPosition(each, batch.at(-1)!) > 0);
      const due = waiting.splice(0, later < 0 ? waiting.length : later);
      yield due.concat(batch).sort(byPosition).map(locate);
    }
    if (waiting.length > 0) yield waiting.map(locate);
  }

  private async *ofChunks(projectId: number, number: number): AsyncGenerator<Finding[]> {
    for (let after: unknown[] = [0, 0]; ;) {
      const rows = await this.database.inProject(projectId, async (tx) => {
        // With stale statistics the planner would sort all that is left for each batch.
        await tx.run('SET LOCAL enable_sort = off');
        return tx.rows<{ chunk: number; id: string; finding: string }>(
          `SELECT chunk, id, finding ${OF_SUBMISSION} AND (chunk, id) > ($3, $4) AND NOT ${OUT_OF_ORDER}
           ORDER BY chunk, id LIMIT ${BATCH}`,
          [projectId, number, ...after],
        );
      });
      if (rows.length > 0) yield rows.map(parse);
      if (rows.length < BATCH) return;
      after = [rows.at(-1)!.chunk, rows.at(-1)!.id];
    }
  }
}

function parse({ finding }: { finding: string }): Finding {
  return JSON.parse(finding) as Finding;
}

function byPosition(a: Finding, b: Finding): number {
  return (a.position ?? -1) - (b.position ?? -1);
}
