import { DEFAULT_READ_LIMITS } from '#contracts';
import type { ReadOptions } from '#contracts';
import { openPath } from '#tables';
import type { OpenedFile } from '#tables';

/** Opens a file or a folder within the limits that a site has by default. */
export async function withTables<Result>(
  path: string,
  options: ReadOptions,
  use: (opened: OpenedFile) => Promise<Result>,
): Promise<Result> {
  const opened = await openPath(path, options, DEFAULT_READ_LIMITS);
  try {
    return await use(opened);
  } finally {
    await opened.close();
  }
}
