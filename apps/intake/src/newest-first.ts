import { LessThan } from 'typeorm';
import type { EntityManager, FindOptionsOrder, FindOptionsWhere } from 'typeorm';
import { MAX_INT32, numberCursor, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';

/** A page of the rows that match, from the highest `serial` down. */
export async function newestFirst<
  Serial extends string,
  Row extends Record<Serial, number | string>,
>(
  manager: EntityManager,
  entity: new () => Row,
  serial: Serial,
  where: FindOptionsWhere<Row>,
  query: PageQuery,
): Promise<Page<Row>> {
  const rows = await manager.find(entity, {
    where: { ...where, [serial]: LessThan(numberCursor(query) ?? MAX_INT32) },
    order: { [serial]: 'DESC' } as FindOptionsOrder<Row>,
    take: query.limit + 1,
  });
  return pageOf(rows, await manager.countBy(entity, where), query, (last) => last[serial]);
}
