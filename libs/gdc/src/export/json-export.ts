import type { Properties } from '#contracts';
import type { LinkedRecord } from '#rules';
import { exportedEntity, storedEntity } from './entity-shapes.js';
import type { ExportContext, Pages, RecordPage, RecordsOfType } from './export-source.js';

// Each document comes a page at a time, so that none has to fit in memory.

type Shape = (record: LinkedRecord, page: RecordPage, context: ExportContext) => object;

/** The reply of the entities route. */
export async function* entitiesJson(pages: Pages, context: ExportContext): AsyncGenerator<string> {
  yield* jsonArray('{"entities":', [pages], storedEntity, context);
  yield '}\n';
}

/** An export by `node_label`. */
export async function* typeJson(pages: Pages, context: ExportContext): AsyncGenerator<string> {
  yield* jsonArray('{"data":', [pages], jsonEntity, context);
  yield '}\n';
}

/** An export by `ids`, of at least one type: the GDC keys it by type, and Gen3 gives one array. */
export async function* selectionJson(
  groups: RecordsOfType[],
  context: ExportContext,
): AsyncGenerator<string> {
  if (context.dialect === 'gen3') {
    const all = groups.map(({ pages }) => pages);
    yield* jsonArray('', all, jsonEntity, context);
    yield '\n';
    return;
  }
  for (const [index, { type, pages }] of groups.entries())
    yield* jsonArray(`${index > 0 ? ',' : '{'}"${type}":`, [pages], jsonEntity, context);
  yield '}\n';
}

/** Yields nothing before the first page is read, so that an early failure can still be a refusal. */
async function* jsonArray(
  prefix: string,
  sources: Pages[],
  shape: Shape,
  context: ExportContext,
): AsyncGenerator<string> {
  let opened = false;
  for (const pages of sources) {
    for await (const page of pages('all')) {
      const items = page.records.map((record) => JSON.stringify(shape(record, page, context)));
      yield `${opened ? ',' : `${prefix}[`}\n${items.join(',\n')}`;
      opened = true;
    }
  }
  yield opened ? '\n]' : `${prefix}[]`;
}

/** Gen3 leaves out a link that has no parent, and calls a parent's id `node_id`. */
function jsonEntity(record: LinkedRecord, page: RecordPage, context: ExportContext): Properties {
  const entity = exportedEntity(record, page, context);
  if (context.dialect === 'gdc') return entity;
  for (const link in context.dictionary.types[record.type]!.links) {
    const parents = (entity[link] as Properties[]).map(({ id, ...key }) => ({
      node_id: id,
      ...key,
    }));
    entity[link] = parents.length > 0 ? parents : undefined;
  }
  return entity;
}
