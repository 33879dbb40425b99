import { invalidInput } from '#contracts';
import type { Filter } from '#filters';
import { orderSql, selectedRows, valuesSql } from '../../engine/index.js';
import type { ExportFormat } from './export-file.js';
import type { Table } from './export-rows.js';
import { columnsOf } from './field-names.js';
import type { Column } from './field-names.js';
import type { SearchExportRequest } from './request.dto.js';
import type { Scope } from './scope.js';
import { selectionOf, sortOf } from './selection.js';

/** Each is a join. */
const MOST_RELATED_FIELDS = 200;
/** The writer holds at least 2,048 rows of each, so it cannot be given one band at a time. */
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
    const columns = [...names].map((name) => ({ name, ...blank, isRelated: false }));
    return { columns, rows: '(SELECT 0 AS key WHERE false)', order: 'found.key' };
  }
  const { entity } = scope;
  const asked = columnsOf(scope, request.fields, Infinity);
  checkWidth(asked, request.format);
  return {
    columns: asked.map((column) => ({
      ...column,
      sql: valuesSql(entity, column.path, 'found').sql,
      isRelated: column.route.length > 0,
    })),
    rows: selectedRows(selectionOf(scope, filter, request.q)),
    order: orderSql(entity, sortOf(scope, request.sort), 'found'),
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
