import type { Filter } from '#filters';
import { orderSql, selectedRows, valuesSql } from '../../engine/index.js';
import type { Table } from './export-file.js';
import { columnsOf } from './field-names.js';
import type { SearchExportRequest } from './request.dto.js';
import type { Scope } from './scope.js';
import { selectionOf, sortOf } from './selection.js';

/** The records that the same search would page through, in the same order. */
export function exportTable(
  scope: Scope | undefined,
  request: SearchExportRequest,
  filter: Filter | undefined,
): Table {
  if (!scope) {
    const names = new Set(['id', ...(request.fields ?? []).filter((name) => !name.endsWith('*'))]);
    const columns = [...names].map((name) => ({ name, kind: 'text' as const, sql: "''" }));
    return { columns, from: 'range(0)', order: 'ALL' };
  }
  const { entity } = scope;
  const rows = selectedRows(selectionOf(scope, filter, request.q));
  return {
    columns: columnsOf(scope, request.fields, Infinity).map(({ name, path, kind }) => ({
      name,
      kind,
      sql: valuesSql(entity, path, 'found').sql,
    })),
    from: `${rows} found`,
    order: orderSql(entity, sortOf(scope, request.sort), 'found'),
  };
}
