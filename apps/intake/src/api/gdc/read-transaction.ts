import { Refusal } from '#contracts';
import type { Operation, SubmittedDocument, TransactionRequest } from '#contracts';
import type { Dictionary } from '#dictionary';
import { packJsonSync, parseStrictJson } from '#formats';
import type { JsonLimits } from '#formats';
import { convertBcr, readBulkBody, readDocuments } from '#gdc';
import type { BcrForm } from '#gdc';
import type { Logged } from '../../translation/translate.js';

export interface TransactionBody extends Pick<TransactionRequest, 'intent' | 'dialect' | 'bulk'> {
  /** The body is one document, BCR XML, the bulk route's list of them, or a list that we made ourselves. */
  form: Omit<SubmittedDocument, 'text'> | BcrForm | 'bulk' | 'documents';
}

export function readTransaction(
  bytes: Buffer,
  body: TransactionBody,
  dictionary: Dictionary,
  limits: JsonLimits,
  mostOperations: number,
): { operations: Operation[]; logged: Logged } {
  const documents = documentsIn(bytes, body, dictionary, {
    ...limits,
    mostEntities: mostOperations,
  });
  const { operations, sources } = readDocuments(documents, body, dictionary, limits);
  if (operations.length > mostOperations) {
    const message = `The transaction holds ${operations.length} entities, and the limit is ${mostOperations}. Send it as several.`;
    throw new Refusal('too_large', 'too_many_operations', message);
  }
  return { operations, logged: { sources, documents: packJsonSync(documents).toString('base64') } };
}

function documentsIn(
  bytes: Buffer,
  { form }: TransactionBody,
  dictionary: Dictionary,
  limits: JsonLimits & { mostEntities: number },
): SubmittedDocument[] {
  if (form === 'bulk') return readBulkBody(parseStrictJson(bytes, limits));
  if (typeof form === 'object' && 'mapping' in form)
    return [convertBcr(bytes, form, dictionary, limits)];
  const text = bytes.toString();
  return form === 'documents' ? (JSON.parse(text) as SubmittedDocument[]) : [{ ...form, text }];
}
