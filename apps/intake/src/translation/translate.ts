import { Refusal, encodeOperations } from '#contracts';
import type { DocumentMap, Finding, Operation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { parseJsonDocument } from '#formats';
import type { JsonLimits } from '#formats';
import { readPayload } from '../api/directory/read-payload.js';
import { readTransaction } from '../api/gdc/read-transaction.js';
import type { TransactionBody } from '../api/gdc/read-transaction.js';
import { readOperations } from '../api/v1/read-operations.js';

export type FrontDoor = 'directory' | 'native' | TransactionBody;

export interface Request {
  frontDoor: FrontDoor;
  body: Uint8Array;
  json: JsonLimits;
  mostOperations: number;
  chunkSize: number;
}

/** What the transaction log keeps of a body. */
export interface Logged {
  sources: DocumentMap[];
  /** Packed, in base64. */
  documents: string;
}

/** What a front door makes of a body. */
export interface Translation {
  operations: number;
  chunkSize: number;
  chunks: Uint8Array[];
  warnings: Finding[];
  logged?: Logged;
}

/** The readers run on a thread, so none may import Nest or the platform. */
function read(
  { frontDoor, body, json, mostOperations }: Request,
  dictionary: Dictionary,
): { operations: Operation[]; warnings?: Finding[]; logged?: Logged } {
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  if (typeof frontDoor === 'object')
    return readTransaction(bytes, frontDoor, dictionary, json, mostOperations);
  const document = parseJsonDocument(bytes, json);
  return frontDoor === 'directory'
    ? readPayload(document, dictionary, mostOperations)
    : { operations: readOperations(document, dictionary, mostOperations) };
}

/** A refusal is returned as data, since an error loses its class on the way out of a thread. */
export type Outcome = Translation | Pick<Refusal, 'kind' | 'code' | 'message' | 'faults'>;

export function translate(request: Request, dictionary: Dictionary): Outcome {
  const { chunkSize } = request;
  try {
    const { operations, warnings = [], logged } = read(request, dictionary);
    const chunks = Array.from({ length: Math.ceil(operations.length / chunkSize) }, (_, chunk) =>
      Buffer.from(encodeOperations(operations.slice(chunk * chunkSize, (chunk + 1) * chunkSize))),
    );
    return { operations: operations.length, chunkSize, chunks, warnings, logged };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { kind, code, message, faults } = error;
    return { kind, code, message, faults };
  }
}
