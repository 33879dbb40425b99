import { TABLE_SYNTAX, cellWriter, tableDialect } from '../table-cells.js';
import type { TableFormat } from '../table-cells.js';
import type { RecordsOfType } from './export-source.js';
import { entitiesOf, planColumns } from './plan-columns.js';
import type { PlanContext } from './plan-columns.js';

// Rows are as wide as their type, so a page of small records can make a great deal of text.
const PIECE_LENGTH = 256 * 1024;

export interface TableContext extends PlanContext {
  format: TableFormat;
}

/** One type's records as a table, in pieces. The first comes once a page has been read. */
export async function* tableText(
  records: RecordsOfType,
  context: TableContext,
): AsyncGenerator<string> {
  const { delimiter, betweenParents } = TABLE_SYNTAX[context.format];
  const dialect = tableDialect(context.dialect, context.dictionary.graph?.dialect);
  const columns = await planColumns(records, context, {
    betweenParents,
    prefersJoined: dialect === 'gen3',
  });
  const writers = columns.map(({ property }) => cellWriter(property, dialect, context.format));
  let text = `${columns.map(({ heading }) => heading).join(delimiter)}\n`;
  for await (const page of records.pages('all')) {
    for (const entity of entitiesOf(page, context)) {
      text += `${columns.map(({ value }, index) => writers[index]!(value(entity))).join(delimiter)}\n`;
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = '';
    }
  }
  if (text) yield text;
}
