import type { Properties } from '#contracts';
import { own } from '#dictionary';
import { entitiesOf, planColumns } from '#gdc';
import type { EntityColumn, Need, Pages, PlanContext, RecordPage } from '#gdc';
import { MULTI_SELECT_SEPARATOR } from '#rules';
import type { CellValue } from '../workbook/index.js';
import { cellMaker } from './cell-values.js';
import { TYPE_HEADING } from './type-column.js';

/** A project's records as of one commit. */
export interface RecordSource extends Pick<PlanContext, 'dictionary' | 'project' | 'hasAnyKey'> {
  /** How many records each type has. */
  totals: Record<string, number>;
  pagesOf(type: string): Pages;
}

export interface RecordTable {
  type: string;
  columns: EntityColumn[];
  /** In batches. Every call reads the records again. */
  rows(need?: Need): AsyncGenerator<CellValue[][]>;
}

// A row is as wide as its type however little it holds, so a page is cut into batches.
const CELLS_IN_BATCH = 50_000;

/** One type's records as a table that uploads again. A graph's may be read once to plan its links. */
export async function recordTable(
  type: string,
  source: RecordSource,
  withType = false,
): Promise<RecordTable> {
  const given = await columnsOf(type, source);
  const columns = withType ? [{ heading: TYPE_HEADING, value: () => type }, ...given] : given;
  const makers = columns.map(({ property }) => cellMaker(property, source.dictionary));
  const batchSize = Math.ceil(CELLS_IN_BATCH / columns.length);
  async function* rows(need: Need = 'all'): AsyncGenerator<CellValue[][]> {
    for await (const page of source.pagesOf(type)(need)) {
      const records = uploadable(page, source);
      for (let start = 0; start < records.length; start += batchSize) {
        yield records
          .slice(start, start + batchSize)
          .map((record) => columns.map(({ value }, index) => makers[index]!(value(record))));
      }
    }
  }
  return { type, columns, rows };
}

/** A graph's records and parents go by their keys, which mean the same in any project. */
export function uploadable(page: RecordPage, source: RecordSource): Properties[] {
  const context = graphContext(source);
  return context ? entitiesOf(page, context) : page.records.map(({ properties }) => properties);
}

async function columnsOf(type: string, source: RecordSource): Promise<EntityColumn[]> {
  const context = graphContext(source);
  if (!context) {
    return Object.entries(source.dictionary.types[type]!.properties).map(([name, property]) => ({
      heading: name,
      property,
      value: (record) => own(record, name),
    }));
  }
  const style = { betweenParents: MULTI_SELECT_SEPARATOR, prefersJoined: true };
  const planned = await planColumns({ type, pages: source.pagesOf(type) }, context, style);
  return planned.filter(({ heading }) => heading !== TYPE_HEADING && heading !== 'project_id');
}

function graphContext({ dictionary, project, hasAnyKey }: RecordSource): PlanContext | undefined {
  const dialect = dictionary.graph?.dialect;
  return dialect && { dictionary, project, hasAnyKey, dialect, withoutId: true };
}
