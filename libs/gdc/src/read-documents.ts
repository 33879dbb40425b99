import { DOCUMENT_FORMATS, Refusal, invalidInput } from '#contracts';
import type {
  DocumentFormat,
  DocumentMap,
  InputFault,
  Operation,
  SubmittedDocument,
  TransactionRequest,
} from '#contracts';
import type { Dictionary } from '#dictionary';
import { isJsonObject, parseStrictJson } from '#formats';
import type { JsonLimits } from '#formats';
import { checkDocumentSize } from './document-size.js';
import { Layouts } from './layouts.js';
import { isExport, readJsonEntities } from './read-json-entities.js';
import type { Unplaced } from './read-json-entities.js';
import { readTableEntities } from './read-table-entities.js';
import type { TableEntities } from './read-table-entities.js';
import { tableDialect } from './table-cells.js';

const TABLE_TYPES = new Map<string, DocumentFormat>([
  ['text/tsv', 'tsv'],
  ['text/tab-separated-values', 'tsv'],
  ['text/csv', 'csv'],
]);

/** Any other type is JSON, since clients send that under many names, curl's form default too. */
export function formatOf(contentType = ''): DocumentFormat {
  return TABLE_TYPES.get(contentType.split(';')[0]!.trim().toLowerCase()) ?? 'json';
}

/** Turns the documents of one transaction into its operations. */
export function readDocuments(
  documents: SubmittedDocument[],
  request: Pick<TransactionRequest, 'intent' | 'dialect' | 'bulk'>,
  dictionary: Dictionary,
  limits: JsonLimits,
): { operations: Operation[]; sources: DocumentMap[] } {
  const { intent } = request;
  checkDocumentSize(documents, limits.maxValues);
  const partial = intent === 'patch';
  const [layouts, tableLayouts] = [
    new Layouts({ partial }),
    new Layouts({ partial, fromTable: true }),
  ];
  const dialect = tableDialect(request.dialect, dictionary.graph?.dialect);
  const read = ({ format, text }: SubmittedDocument): TableEntities => {
    if (format !== 'json')
      return readTableEntities(
        text.replace(/^\ufeff/, ''),
        format,
        dialect,
        dictionary,
        tableLayouts,
      );
    if (/^\W?type[\t,]/.test(text)) {
      const message = 'The body is a table. Send it with the Content-Type text/tsv or text/csv.';
      throw new Refusal('invalid', 'malformed_json', message);
    }
    const document = parseStrictJson(Buffer.from(text.replace(/^\ufeff/, '')), limits);
    const byId = intent === 'delete' || intent === 'clear';
    return {
      operations: (byId ? readIds : readJsonEntities)(document, layouts),
      map: { mayBeEmpty: isExport(document) },
    };
  };

  const operations: Operation[] = [];
  const sources = documents.map((document, index) => {
    const { operations: found, map } = request.bulk
      ? naming(document, index, read)
      : read(document);
    const { name, xml } = document;
    for (const [at, { op, layout, values }] of found.entries())
      operations.push({ op, position: operations.length, layout, values, faults: xml?.faults[at] });
    return { name, operations: found.length, ...map, ...(xml && { xml: xml.places }) };
  });
  return { operations, sources };
}

/** The document that stands for a request to delete or clear records. */
export function documentOfIds(ids: string[]): SubmittedDocument {
  const distinct = new Set(ids.map((id) => id.trim().toLowerCase()).filter(Boolean));
  return { name: null, format: 'json', text: JSON.stringify([...distinct]) };
}

function readIds(ids: unknown, layouts: Layouts): Unplaced[] {
  return (ids as string[]).map((id) => ({
    op: 'delete',
    layout: layouts.of('', ['id']),
    values: [id],
  }));
}

function naming<Result>(
  document: SubmittedDocument,
  index: number,
  read: (document: SubmittedDocument) => Result,
): Result {
  try {
    return read(document);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const where = `document ${document.name === null ? index + 1 : JSON.stringify(document.name)}`;
    const faults = error.faults.map(({ at, message }) => ({ at: `${where}, ${at}`, message }));
    throw invalidInput(
      error.code,
      faults.length > 0 ? faults : [{ at: where, message: error.message }],
    );
  }
}

/** The body of the bulk route: `[{name, doc_format, doc}]`. */
export function readBulkBody(body: unknown): SubmittedDocument[] {
  if (!Array.isArray(body)) {
    const message = 'It must be an array of objects with name, doc_format and doc.';
    throw invalidInput('invalid_request', [{ at: 'body', message }]);
  }
  const faults: InputFault[] = [];
  const documents = (body as unknown[]).map((item, index) => {
    const { name = null, doc_format: given, doc: text } = isJsonObject(item) ? item : {};
    const format = DOCUMENT_FORMATS.find(
      (each) => typeof given === 'string' && each === given.toLowerCase(),
    );
    const refuse = (field: string, message: string): number =>
      faults.push({ at: `document ${index + 1}, ${field}`, message });
    if (name !== null && typeof name !== 'string') refuse('name', 'It must be text.');
    if (!format) refuse('doc_format', `It must be one of ${DOCUMENT_FORMATS.join(', ')}.`);
    if (typeof text !== 'string') refuse('doc', 'It must be the document, as text.');
    return { name, format, text } as SubmittedDocument;
  });
  if (faults.length > 0) throw invalidInput('invalid_request', faults);
  return documents;
}
