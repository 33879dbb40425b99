/** From `start` up to, but not with, `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

const ONE_RANGE = /^bytes=[ \t]*(\d*)-(\d*)[ \t]*$/i;

/**
 * What a Range header asks of a file. Undefined means all of it: HTTP lets a server ignore a
 * header that is malformed or names several ranges, and has it do so when If-Range is stale.
 */
export function byteRange(
  { range = '', ifRange }: { range?: string; ifRange?: string },
  { size, etag }: { size: number; etag: string },
): ByteRange | 'unsatisfiable' | undefined {
  const [, first = '', last = ''] = ONE_RANGE.exec(range) ?? [];
  if ((!first && !last) || (ifRange !== undefined && ifRange !== etag)) return undefined;
  if (first && last && Number(last) < Number(first)) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(size, Number(last) + 1) : size;
  return start < size ? { start, end } : 'unsatisfiable';
}
