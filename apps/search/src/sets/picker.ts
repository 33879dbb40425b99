import { Injectable } from '@nestjs/common';
import type { Scalar } from '#filters';
import type { Actor } from '#platform';
import { gdcPath } from '../api/gdc/views/index.js';
import { count, selectedRows, valuesSql } from '../engine/index.js';
import type { Connection } from '../engine/model.js';
import type { Selection } from '../engine/query.js';
import { literal } from '../engine/sql.js';
import { GeneTable } from '../genes/gene-table.js';
import { SearchSettings } from '../search-settings.js';
import { SearchIndex } from '../store/search-index.js';
import { GDC_TYPES, selectionsOf } from './selections.js';
import type { Picking } from './selections.js';
import { tooManyMembers } from './set-store.js';

/** The distinct values of a field as text, in the column `value`. */
function valuesOf(selections: Selection[], path: string): string {
  const selects = selections.map((selection) => {
    const { sql, many } = valuesSql(selection.entity, path, 'picked');
    return `SELECT ${many ? `unnest(${sql})` : sql} AS value FROM ${selectedRows(selection)} picked`;
  });
  return `(SELECT DISTINCT value FROM (${selects.join(' UNION ALL ')}))`;
}

async function idsOf(
  connection: Connection,
  selections: Selection[],
  limit: number,
  after = '',
): Promise<string[]> {
  if (selections.length === 0) return [];
  const rows = await connection.rows<{ value: string }>(
    `SELECT value FROM ${valuesOf(selections, 'id')} WHERE value > ${literal(after)} ORDER BY value LIMIT ${limit}`,
  );
  return rows.map(({ value }) => value);
}

/** Finds records in the index, which shows only those that the caller may read now. */
@Injectable()
export class Picker {
  constructor(
    private readonly index: SearchIndex,
    private readonly genes: GeneTable,
    private readonly settings: SearchSettings,
  ) {}

  /** Refuses more than a set can hold. */
  async ids(actor: Actor, picking: Picking): Promise<string[]> {
    const limit = this.settings.maxFilterValues;
    const ids = await this.read(actor, picking, (snapshot, all) => idsOf(snapshot, all, limit + 1));
    if (ids && ids.length > limit) throw tooManyMembers(limit);
    return ids ?? [];
  }

  /** In order of id. */
  async page(
    actor: Actor,
    picking: Picking,
    limit: number,
    after?: string,
  ): Promise<{ total: number; ids: string[] }> {
    const page = await this.read(actor, picking, async (snapshot, selections) => {
      let total = 0;
      for (const selection of selections) total += await count(snapshot, selection);
      return { total, ids: limit > 0 ? await idsOf(snapshot, selections, limit, after) : [] };
    });
    return page ?? { total: 0, ids: [] };
  }

  /** Those of `values` that no picked record has in this field. A pattern is never among them. */
  async unmatched(
    actor: Actor,
    picking: Picking,
    field: string,
    values: Scalar[],
  ): Promise<Scalar[]> {
    const path = picking.dialect === 'gdc' ? gdcPath(GDC_TYPES.get(picking.type)!, field) : field;
    const rows = await this.read(actor, picking, (snapshot, selections) =>
      snapshot.rows<{ value: Scalar }>(`SELECT value FROM ${valuesOf(selections, path)}`),
    );
    const fold = (value: Scalar): string => String(value).toLowerCase();
    const found = new Set(rows?.map(({ value }) => fold(value)));
    return values.filter((value) => !found.has(fold(value)) && !/\*|^set_id:/.test(String(value)));
  }

  /** Undefined when the picking is limited to no project at all. */
  private async read<Result>(
    actor: Actor,
    picking: Picking,
    work: (snapshot: Connection, selections: Selection[]) => Promise<Result>,
  ): Promise<Result | undefined> {
    if (picking.projects?.length === 0) return undefined;
    const genes = await this.genes.rows();
    return this.index.read(
      actor,
      { projects: picking.projects, ifReadable: picking.mayBeGone },
      (snapshot) => work(snapshot, selectionsOf(snapshot, genes, picking)),
    );
  }
}
