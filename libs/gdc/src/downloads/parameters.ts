import { Refusal } from '#contracts';
import { badParameter, listParameter, textParameter } from '../search/parameters.js';
import type { GivenParameters } from '../search/parameters.js';

/** In lower case, each once, from the path's list or else from `ids`. */
export function idsParameter(
  given: GivenParameters,
  inPath: string | undefined,
  limit: number,
): string[] {
  const listed = listParameter(inPath ? { ids: inPath } : given, 'ids');
  const ids = [...new Set(listed.map((id) => id.toLowerCase()))];
  if (ids.length === 0) throw badParameter('ids', 'Give the id of at least one file.');
  if (ids.length <= limit) return ids;
  const message = `The request names ${ids.length} files, and the limit is ${limit}.`;
  throw new Refusal('too_large', 'too_many_files', message);
}

/** A name with no value, as in `?tarfile`, is set. */
export function flagParameter(given: GivenParameters, name: string): boolean {
  if ((given[name] ?? null) === null) return false;
  const text = textParameter(given, name).toLowerCase();
  if (['', 'true', '1'].includes(text)) return true;
  if (['false', '0'].includes(text)) return false;
  throw badParameter(name, 'It must be true or false, or have no value.');
}
