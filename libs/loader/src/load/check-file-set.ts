import type { ReadOptions } from '#contracts';
import type { Dictionary } from '#dictionary';
import { checkReadOptions, checkedBatches, onlyFindings } from '#tables';
import type { FileCheck, OpenedFile } from '#tables';
import type { DatasetContext } from '../definition/index.js';
import { openFileSet } from './open-file-set.js';

/**
 * Checks a whole file set as a load would, links included, with no server.
 * @throws Refusal for options that cannot be meant
 */
export async function checkFileSet(
  opened: OpenedFile,
  options: ReadOptions,
  reserved: DatasetContext['reserved'],
): Promise<FileCheck & { dictionary?: Dictionary }> {
  checkReadOptions(options);
  const { findings, dictionary, data } = await openFileSet(opened, options, {
    name: 'dataset',
    reserved,
  });
  return {
    dictionary,
    tables: data?.tables ?? [],
    async *batches() {
      if (data) yield* checkedBatches(data, dictionary!, { namedRules: {}, options: [] });
      yield onlyFindings(findings);
    },
  };
}
