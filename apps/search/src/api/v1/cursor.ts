import { hash } from 'node:crypto';
import { decodeCursor, encodeCursor } from '#platform';
import type { Entity } from '../../engine/model.js';
import { literal } from '../../engine/sql.js';
import type { SearchRequest } from './request.dto.js';

/**
 * Where a page starts: `offset` records after the first whose id is `from` or later. In order of
 * id that place stays put when a commit lands between two pages. A sorted search has no `from`.
 */
export interface Position {
  from: string;
  offset: number;
}

export function positionOf(request: SearchRequest): Position {
  if (!request.cursor) return { from: '', offset: 0 };
  const form = new RegExp(`^${digestOf(request)}:(\\d{1,10}):(.*)$`, 's');
  const [offset, from = ''] = decodeCursor(request.cursor, form);
  return { from, offset: Number(offset) };
}

export function cursorAfter(request: SearchRequest, start: Position, ids: string[]): string {
  const from = request.sort?.length ? '' : ids.at(-1)!;
  // Two projects can hold the same id.
  const passed = from ? ids.filter((id) => id === from).length : ids.length;
  const offset = passed + (from === start.from ? start.offset : 0);
  return encodeCursor(`${digestOf(request)}:${offset}:${from}`);
}

export function startingAt(entity: Entity, { from }: Position): Entity {
  if (!from) return entity;
  const id = entity.fields.get('id')!.sql('later');
  const rows = `(SELECT * FROM ${entity.rows} later WHERE ${id} >= ${literal(from)})`;
  return { ...entity, rows };
}

/** So that a cursor of another search is refused. */
function digestOf({ project, projects, type, filter, q, sort }: SearchRequest): string {
  const search = [project ? [project] : projects, type, filter, q, sort];
  return hash('sha256', JSON.stringify(search)).slice(0, 8);
}
