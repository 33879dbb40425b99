import type { Dialect, Properties } from '#contracts';
import { allowsOneParent, isSubmitted, uniqueKeysOf } from '#dictionary';
import type { RecordType } from '#dictionary';
import { TABLE_SYNTAX, cellWriter, tableDialect } from '../table-cells.js';
import type { TableFormat } from '../table-cells.js';
import { exportedEntity, hasProjectId } from './entity-shapes.js';
import type { ExportContext, RecordPage, RecordsOfType } from './export-source.js';
import { LinkColumns } from './link-columns.js';
import type { Column } from './link-columns.js';

// Rows are as wide as their type, so a page of small records can make a great deal of text.
const PIECE_LENGTH = 256 * 1024;

export interface TableContext extends ExportContext {
  format: TableFormat;
  /** Whether a live record of the type has one of the unique keys. */
  hasAnyKey: (type: string, keys: Properties[]) => Promise<boolean>;
}

/** One type's records as a table, in pieces. The first comes once a page has been read. */
export async function* tableText(
  records: RecordsOfType,
  context: TableContext,
): AsyncGenerator<string> {
  const { delimiter } = TABLE_SYNTAX[context.format];
  const columns = await planColumns(records, context);
  let text = `${columns.map(({ heading }) => heading).join(delimiter)}\n`;
  for await (const page of records.pages('all')) {
    for (const entity of entitiesOf(page, context)) {
      text += `${columns.map(({ cell }) => cell(entity)).join(delimiter)}\n`;
      if (text.length < PIECE_LENGTH) continue;
      yield text;
      text = '';
    }
  }
  if (text) yield text;
}

/** The header comes first, so where it depends on the records they are read once beforehand. */
async function planColumns(
  { type, pages }: RecordsOfType,
  context: TableContext,
): Promise<Column[]> {
  const { dictionary, format, withoutId } = context;
  const dialect = tableDialect(context.dialect, dictionary.graph?.dialect);
  const definition = dictionary.types[type]!;
  const links = Object.entries(definition.links ?? {}).map(([name, link]) => ({
    ...link,
    planned: new LinkColumns(name, dictionary.types[link.target]!, format, withoutId),
  }));
  let hasIds = !withoutId;

  const named = [type, ...links.map(({ target }) => target)];
  const mayNeedIds = withoutId && !named.every((name) => requiresKey(dictionary.types[name]!));
  if (mayNeedIds || !links.every(allowsOneParent)) {
    for await (const page of pages(mayNeedIds ? 'all' : 'severalParents')) {
      const entities = entitiesOf(page, context);
      hasIds ||= entities.some(({ id }) => id);
      for (const { planned, target } of links) {
        const spelled = planned.observe(entities);
        if (spelled.length > 0 && (await context.hasAnyKey(target, spelled)))
          planned.forbidJoining();
      }
    }
  }
  const leading = [
    'type',
    ...(hasIds ? ['id'] : []),
    ...(hasProjectId(type) ? ['project_id'] : []),
  ];
  return [
    ...propertyColumns(leading, definition, dialect, format),
    ...links.flatMap(({ planned }) => planned.columns(dialect)),
  ];
}

function requiresKey({ key, properties }: RecordType): boolean {
  const isNeverNull = (name: string): boolean =>
    properties[name]?.required === true && !properties[name].nullable;
  return key.length > 0 && key.every(isNeverNull);
}

/** After the leading ones: unique keys, required properties, and then the rest. */
function propertyColumns(
  leading: string[],
  definition: RecordType,
  dialect: Dialect,
  format: TableFormat,
): Column[] {
  const { properties } = definition;
  const names = Object.keys(properties)
    .filter((name) => isSubmitted(properties[name]!))
    .sort();
  const required = names.filter((name) => properties[name]!.required);
  const ordered = new Set([...leading, ...uniqueKeysOf(definition).flat(), ...required, ...names]);
  return [...ordered].map((name) => {
    const write = cellWriter(properties[name], dialect, format);
    return { heading: name, cell: (entity) => write(entity[name]) };
  });
}

function entitiesOf(page: RecordPage, context: ExportContext): Properties[] {
  return page.records.map((record) => exportedEntity(record, page, context));
}
