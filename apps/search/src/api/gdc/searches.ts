import { notFound } from '#contracts';
import {
  MANIFEST_COLUMNS,
  REPLY_MEDIA_TYPES,
  listReply,
  manifestReply,
  paginationOf,
  replyText,
  tableReply,
} from '#gdc';
import type { SearchParameters } from '#gdc';
import { count, hits } from '../../engine/index.js';
import type { Connection, Entity } from '../../engine/model.js';
import type { Selection, Sort } from '../../engine/query.js';
import { aggregationsOf } from './aggregations.js';
import { hitBatches } from './hit-batches.js';
import { projectionOf } from './projection.js';
import { gdcPath, scoredGenes } from './views/index.js';
import type { GdcIndex } from './views/index.js';

export interface Answer {
  type: string;
  fileName?: string;
  /** Pieces are read from the snapshot as they are asked for. */
  content: string | AsyncIterable<string>;
}

export function jsonAnswer(body: object, pretty: boolean): Answer {
  return {
    type: REPLY_MEDIA_TYPES.json,
    content: replyText({ ...body }, { format: 'json', pretty }),
  };
}

function sortOf(index: GdcIndex, { sort }: SearchParameters): Sort[] {
  return sort.map(({ field, order }) => ({ field: gdcPath(index, field), order }));
}

export async function list(
  connection: Connection,
  index: GdcIndex,
  selection: Selection,
  parameters: SearchParameters,
): Promise<Answer> {
  const { fields, warnings } = projectionOf(index, selection.entity, parameters);
  const counted =
    parameters.facets.length > 0
      ? await aggregationsOf(connection, index, selection, parameters.facets)
      : undefined;
  const pagination = paginationOf(
    parameters,
    counted?.total ?? (await count(connection, selection)),
  );
  const query = {
    ...selection,
    fields,
    sort: sortOf(index, parameters),
    offset: pagination.from,
    limit: pagination.count,
  };
  // An empty page is fetched only to have a wrong `sort` refused.
  const batches =
    query.limit > 0 || query.sort.length > 0 ? await hitBatches(connection, query) : () => [];
  const beside = { aggregations: counted?.aggregations, pagination };
  return {
    type: REPLY_MEDIA_TYPES[parameters.format],
    content: listReply(
      batches,
      beside,
      { ...parameters.warnings, ...warnings, ...counted?.warnings },
      parameters,
    ),
  };
}

export async function manifest(
  connection: Connection,
  selection: Selection,
  parameters: SearchParameters,
): Promise<Answer> {
  const fields = Object.values(MANIFEST_COLUMNS);
  const batches = await hitBatches(connection, {
    ...selection,
    fields,
    sort: sortOf('files', parameters),
  });
  return {
    type: REPLY_MEDIA_TYPES.tsv,
    fileName: 'gdc_manifest.txt',
    content: manifestReply(batches),
  };
}

export function topMutatedGenes(
  connection: Connection,
  genes: Selection,
  parameters: SearchParameters,
): Promise<Answer> {
  const { fields, sort } = parameters;
  return list(
    connection,
    'genes',
    { entity: scoredGenes(genes) },
    {
      ...parameters,
      fields: fields.length > 0 ? [...fields, '_score'] : [],
      sort: sort.length > 0 ? sort : [{ field: '_score', order: 'desc' }],
    },
  );
}

export async function oneDocument(
  connection: Connection,
  index: GdcIndex,
  entity: Entity,
  id: string,
  parameters: SearchParameters,
): Promise<Answer> {
  const { fields, warnings } = projectionOf(index, entity, parameters);
  // In a filter, an asterisk would stand for any text.
  const filter = {
    op: '=' as const,
    field: `${entity.name}_id`,
    values: id.includes('*') ? [] : [id],
  };
  const [hit] = await hits(connection, { entity, filter, fields, limit: 1 });
  if (!hit) throw notFound(`${entity.name} ${JSON.stringify(id)}`);
  const content =
    parameters.format === 'tsv'
      ? tableReply(() => [[hit]])
      : replyText({ data: { ...hit, id: undefined }, warnings }, parameters);
  return { type: REPLY_MEDIA_TYPES[parameters.format], content };
}
