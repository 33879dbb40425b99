import { buffer, text } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { bufferSource, checkFile, openSheets } from '#tables';

/** Stands where the ledger does: `records` are `{ type, properties }`, with an `id` in a graph. */
export function sourceOf(dictionary, records): any {
  const byType = Map.groupBy(records, ({ type }: any) => type);
  const parents = new Map(records.map(({ id, properties }) => [id, properties]));
  return {
    dictionary,
    project: { program: 'TEST', code: 'P', project_id: 'TEST-P' },
    totals: Object.fromEntries([...byType].map(([type, { length }]) => [type, length])),
    pagesOf: (type) => () => (byType.has(type) ? [{ records: byType.get(type), parents }] : []),
    hasAnyKey: async () => false,
  };
}

/** The sheets of a template or an export. */
export async function opened({ type = 'file', extension, content }: any) {
  const source = bufferSource(`${type}.${extension}`, await buffer(content));
  return openSheets(source, {}, DEFAULT_READ_LIMITS);
}

export async function gathered(check) {
  const batches: any[] = await Array.fromAsync(check.batches());
  return {
    records: batches.flatMap(({ records }) =>
      records.map(({ type, properties }) => ({ type, properties })),
    ),
    findings: batches.flatMap(({ findings }) => findings),
  };
}

/** What an upload makes of the file. */
export async function uploaded(file, dictionary, namedRules = {}) {
  return gathered(checkFile(await opened(file), dictionary, {}, { namedRules, options: [] }));
}

/** The text of each entry of a zip, by its path. */
export async function unzipped({ content }: any) {
  const bytes = await buffer(content);
  return new Promise<any>((resolve, reject) =>
    yauzl.fromBuffer(bytes, { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      const files = {};
      zip.on('entry', (entry) =>
        zip.openReadStream(entry, async (_, stream) => {
          files[entry.fileName] = await text(stream);
          zip.readEntry();
        }),
      );
      zip.on('end', () => resolve(files)).readEntry();
    }),
  );
}
