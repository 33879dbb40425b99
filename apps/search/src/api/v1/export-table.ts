import { invalidInput } from '#contracts';
import type { Filter } from '#filters';
import { orderSql, selectedRows, valuesSql } from '../../engine/index.js';
import type { ExportFormat, Table } from './export-file.js';
import { columnsOf } from './field-names.js';
import type { Column } from './field-names.js';
import type { SearchExportRequest } from './request.dto.js';
import type { Scope } from './scope.js';
import { selectionOf, sortOf } from './selection.js';

/** Each is a join. */
const MOST_RELATED_FIELDS = 200;
/** The writer takes about half a megabyte for each. */
const MOST_PARQUET_FIELDS = 1000;

/** The records that the same search would page through, in the same order. */
export function exportTable(
  scope: Scope | undefined,
  request: SearchExportRequest,
  filter: Filter | undefined,
): Table {
  if (!scope) {
    const names = new Set(['id', ...(request.fields ?? []).filter((name) => !name.endsWith('*'))]);
    const blank = { kind: 'text', many: false, sql: "''" } as const;
    return { columns: [...names].map((name) => ({ name, ...blank })), from: 'range(0)' };
  }
  const { entity } = scope;
  const asked = columnsOf(scope, request.fields, Infinity);
  checkWidth(asked, request.format);
  // Joins lose the order, so they come before the sort. The record's own fields come after it,
  // because a wide record is far quicker to sort as it is stored.
  const sorted = ['found.*'];
  const columns = asked.map((column, index) => {
    const { sql } = valuesSql(entity, column.path, 'found');
    if (column.route.length === 0) return { ...column, sql };
    sorted.push(`${sql} AS related_${index}`);
    return { ...column, sql: `found.related_${index}` };
  });
  const rows = selectedRows(selectionOf(scope, filter, request.q));
  const order = orderSql(entity, sortOf(scope, request.sort), 'found');
  return {
    columns,
    from: `(SELECT ${sorted.join(', ')} FROM ${rows} found ORDER BY ${order}) found`,
  };
}

function checkWidth(columns: Column[], format: ExportFormat): void {
  const refuse = (message: string): never => {
    throw invalidInput('too_many_fields', [{ at: 'fields', message }]);
  };
  if (columns.filter(({ route }) => route.length > 0).length > MOST_RELATED_FIELDS)
    refuse(
      `An export holds at most ${MOST_RELATED_FIELDS} fields of other types. For more, export that "type".`,
    );
  if (format === 'parquet' && columns.length > MOST_PARQUET_FIELDS)
    refuse(
      `Parquet holds at most ${MOST_PARQUET_FIELDS} fields, and this has ${columns.length}. Name fewer, or choose another format.`,
    );
}
