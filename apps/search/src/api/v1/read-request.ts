import { Refusal, invalidInput } from '#contracts';
import { isJsonObject } from '#formats';
import { parseInput } from '#platform';

type ParseJson = (bytes: Buffer) => unknown;

/** The lists of a request: how long each may be, and what an item stands for when it is text. */
const LISTS: Record<string, { most: number; expand: (text: string) => unknown }> = {
  projects: { most: 100, expand: (text) => text },
  fields: { most: 20_000, expand: (text) => text },
  facets: { most: 100, expand: (field) => ({ field }) },
  sort: {
    most: 10,
    expand: (text) => {
      const [, field, order] = /^([^:]*)(?::(.*))?$/s.exec(text)!;
      return order === undefined ? { field } : { field, order };
    },
  },
};

const GDC_NAMES = { filters: 'filter', size: 'limit', from: 'cursor', expand: 'fields' };

/** Reads a JSON body or a query string, in which a list is JSON, repeated, or has commas. */
export function readRequest<Request extends { filter?: unknown }>(
  type: new () => Request,
  given: unknown,
  parseJson: ParseJson,
): Request {
  if (!isJsonObject(given)) return parseInput(type, given);
  const fromJson = (at: string, text: string): unknown => {
    try {
      return parseJson(Buffer.from(text));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw invalidInput(error.code, [{ at, message: error.message }]);
    }
  };
  // The filter has a parser of its own, and can be too large to copy.
  const { filter, ...plain } = given;
  // Such as the first page's `cursor` in a loop.
  for (const at of ['cursor', 'sort', 'facets']) if (plain[at] === null) delete plain[at];
  for (const [at, ours] of Object.entries(GDC_NAMES))
    if (at in plain)
      throw invalidInput('invalid_request', [
        { at, message: `That is the GDC API's name. Here, use "${ours}".` },
      ]);
  for (const [at, { most, expand }] of Object.entries(LISTS)) {
    if (plain[at] === undefined) continue;
    const items = [plain[at]].flat().flatMap((item) => {
      if (typeof item !== 'string') return [item];
      return /^\s*[[{]/.test(item) ? fromJson(at, item) : item.split(',').filter((s) => s.trim());
    });
    if (items.length > most)
      throw invalidInput('invalid_request', [{ at, message: `Give at most ${most}.` }]);
    plain[at] = items.map((item) => {
      if (at === 'projects' && typeof item === 'number') return String(item);
      return typeof item === 'string' ? expand(item.trim()) : item;
    });
  }
  const request = parseInput(type, plain);
  request.filter = filter;
  return request;
}
