import { quoteCell } from '#formats';
import type { SearchParameters } from './parameters.js';
import { scalarText, xmlElement } from './xml.js';

type Document = Record<string, unknown>;
type Style = Pick<SearchParameters, 'format' | 'pretty'>;

/** Gives the same hits each time it is called, some at a time. */
export type HitBatches = () => AsyncIterable<Document[]> | Iterable<Document[]>;

export const REPLY_MEDIA_TYPES = {
  json: 'application/json; charset=utf-8',
  tsv: 'text/tab-separated-values; charset=utf-8',
  xml: 'application/xml; charset=utf-8',
};

/** Each column of a manifest, with the field of a file that fills it. */
export const MANIFEST_COLUMNS = {
  id: 'file_id',
  filename: 'file_name',
  md5: 'md5sum',
  size: 'file_size',
  state: 'state',
};

const HIT_DEPTH = 3;

function json(value: unknown, pretty: boolean, indent = ''): string {
  return pretty
    ? JSON.stringify(value, null, 2).replaceAll('\n', `\n${indent}`)
    : JSON.stringify(value);
}

/** A whole reply as JSON or XML. */
export function replyText(body: Document, { format, pretty }: Style): string {
  if (format !== 'xml') return json(body, pretty);
  return `<?xml version="1.0" ?>${pretty ? '\n' : ''}${xmlElement('response', body, pretty ? 0 : undefined)}`;
}

function flattened(
  value: unknown,
  path = '',
  cells = new Map<string, string>(),
): Map<string, string> {
  if (typeof value !== 'object' || value === null) return cells.set(path, scalarText(value));
  for (const [key, each] of Object.entries(value))
    flattened(each, path ? `${path}.${key}` : key, cells);
  return cells;
}

export function tableLine(cells: string[]): string {
  return `${cells.map((cell) => (/[\t\r\n"]/.test(cell) ? quoteCell(cell) : cell)).join('\t')}\n`;
}

async function* rows(batches: HitBatches, paths: string[]): AsyncGenerator<string> {
  const row = (cells: Map<string, string>): string =>
    tableLine(paths.map((path) => cells.get(path) ?? ''));
  // One piece each, since a single hit with many children makes every row wide.
  for await (const batch of batches()) for (const hit of batch) yield row(flattened(hit));
}

/** Goes through the hits twice, since the header names the leaves of them all. */
export async function* tableReply(batches: HitBatches): AsyncGenerator<string> {
  const paths = new Set<string>();
  for await (const batch of batches())
    for (const hit of batch) for (const path of flattened(hit).keys()) paths.add(path);
  const header = paths.size > 0 ? [...paths].sort() : ['id'];
  yield tableLine(header);
  yield* rows(batches, header);
}

export async function* manifestReply(batches: HitBatches): AsyncGenerator<string> {
  yield tableLine(Object.keys(MANIFEST_COLUMNS));
  yield* rows(batches, Object.values(MANIFEST_COLUMNS));
}

/** A page of hits. `beside` is what else goes under `data`. */
export async function* listReply(
  batches: HitBatches,
  beside: Document,
  warnings: Document,
  style: Style,
): AsyncGenerator<string> {
  const { format, pretty } = style;
  if (format === 'tsv') {
    yield* tableReply(batches);
    return;
  }
  const newLine = (depth: number): string => (pretty ? `\n${'  '.repeat(depth)}` : '');
  const { empty, open, item, between, close } =
    format === 'xml'
      ? {
          empty: '<hits/>',
          open: pretty ? '<hits>\n' : '<hits>',
          item: (hit: Document) => xmlElement('item', hit, pretty ? HIT_DEPTH : undefined),
          between: '',
          close: pretty ? '\t\t</hits>' : '</hits>',
        }
      : {
          empty: '[]',
          open: `[${newLine(HIT_DEPTH)}`,
          item: (hit: Document) => json(hit, pretty, '  '.repeat(HIT_DEPTH)),
          between: `,${newLine(HIT_DEPTH)}`,
          close: `${newLine(HIT_DEPTH - 1)}]`,
        };
  // The hits come first, so the first empty list in the frame is theirs.
  const frame = replyText({ data: { hits: [], ...beside }, warnings }, style);
  const at = frame.indexOf(empty);
  let hasBegun = false;
  for await (const batch of batches()) {
    if (batch.length === 0) continue;
    yield (hasBegun ? between : frame.slice(0, at) + open) + batch.map(item).join(between);
    hasBegun = true;
  }
  yield hasBegun ? close + frame.slice(at + empty.length) : frame;
}
