import { applyDecorators } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { ApiExtraModels, ApiOkResponse, getSchemaPath } from '@nestjs/swagger';
import { invalidInput } from '#contracts';
import { MAX_INT32, NumberField, TextField } from '../input/fields.js';

export class PageQuery {
  @NumberField({ optional: true, max: 1000, description: 'Items per page.' })
  limit: number = 100;

  @TextField({ optional: true, description: 'The `next` of the page before.' })
  cursor?: string;
}

export interface Page<Item> {
  total: number;
  items: Item[];
  next: string | null;
}

export function encodeCursor(position: string | number): string {
  return Buffer.from(String(position)).toString('base64url');
}

/** Returns the groups of `form`. */
export function decodeCursor(cursor: string, form: RegExp): string[] {
  const match = form.exec(Buffer.from(cursor, 'base64url').toString());
  if (match) return match.slice(1);
  const message = 'This is not a cursor of this list. Use the "next" of the page before.';
  throw invalidInput('invalid_cursor', [{ at: 'cursor', message }]);
}

export function numberCursor({ cursor }: PageQuery): number | undefined {
  return cursor ? Math.min(Number(decodeCursor(cursor, /^(\d{1,10})$/)[0]), MAX_INT32) : undefined;
}

/** `rows` is fetched with one more than the limit, which shows whether another page follows. */
export function pageOf<Item>(
  rows: Item[],
  total: number,
  { limit }: PageQuery,
  positionOf: (last: Item) => string | number,
): Page<Item> {
  const items = rows.slice(0, limit);
  return {
    total,
    items,
    next: rows.length > limit ? encodeCursor(positionOf(items.at(-1)!)) : null,
  };
}

/** A page of a list that is small enough to be held whole. */
export function pageOfAll<Item>(all: Item[], query: PageQuery): Page<Item> {
  const offset = numberCursor(query) ?? 0;
  return pageOf(all.slice(offset), all.length, query, () => offset + query.limit);
}

export function ApiPage(item: Type): MethodDecorator {
  const properties = {
    total: { type: 'integer' },
    items: { type: 'array', items: { $ref: getSchemaPath(item) } },
    next: { type: 'string', nullable: true },
  };
  const schema = { type: 'object', required: Object.keys(properties), properties };
  return applyDecorators(ApiExtraModels(item), ApiOkResponse({ description: 'A page.', schema }));
}
