import { readDocuments } from '#gdc';
import { checkDrafts, checkProperties } from '#rules';

const LIMITS = { maxDepth: 64, maxValues: 1_000_000 };

/** The errors and warnings that a document's records have each on its own, as `field: code`. */
export function recordFindings(dictionary, document, format: any = 'json', dialect: any = 'gdc') {
  const text = typeof document === 'string' ? document : JSON.stringify(document);
  const request = { intent: 'create', dialect, bulk: false } as const;
  const { operations } = readDocuments([{ name: null, format, text }], request, dictionary, LIMITS);
  if (operations.length === 0) throw new Error('The document holds no record');
  const faults = operations.flatMap((operation) =>
    ['program', 'project'].includes(operation.layout.type)
      ? checkProperties(dictionary, operation)
      : checkDrafts(dictionary, [operation]).findings,
  );
  const of = (wanted) =>
    faults
      .filter(({ severity }) => severity === wanted)
      .map(({ field, code }) => `${field}: ${code}`);
  return { errors: of('error'), warnings: of('warning') };
}
