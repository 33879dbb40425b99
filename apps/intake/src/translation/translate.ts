import { Refusal, encodeOperations } from '#contracts';
import type { Finding, Operation } from '#contracts';
import type { Dictionary } from '#dictionary';
import { parseJsonDocument } from '#formats';
import type { JsonLimits } from '#formats';
import { readPayload } from '../api/directory/read-payload.js';
import { readOperations } from '../api/v1/read-operations.js';

type Reader = (
  body: unknown,
  dictionary: Dictionary,
  mostOperations: number,
) => { operations: Operation[]; warnings?: Finding[] };

/** They run on a thread, so none may import Nest or the platform. */
const READERS = {
  directory: readPayload,
  native: (...given) => ({ operations: readOperations(...given) }),
} satisfies Record<string, Reader>;

export type FrontDoor = keyof typeof READERS;

export interface Request {
  frontDoor: FrontDoor;
  body: Uint8Array;
  json: JsonLimits;
  mostOperations: number;
  chunkSize: number;
}

/** What a front door makes of a body. */
export interface Translation {
  operations: number;
  chunkSize: number;
  chunks: Uint8Array[];
  warnings: Finding[];
}

/** A refusal is returned as data, since an error loses its class on the way out of a thread. */
export type Outcome = Translation | Pick<Refusal, 'kind' | 'code' | 'message' | 'faults'>;

export function translate(request: Request, dictionary: Dictionary): Outcome {
  const { body, chunkSize } = request;
  const read: Reader = READERS[request.frontDoor];
  try {
    const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
    const document = parseJsonDocument(bytes, request.json);
    const { operations, warnings = [] } = read(document, dictionary, request.mostOperations);
    const chunks = Array.from({ length: Math.ceil(operations.length / chunkSize) }, (_, chunk) =>
      Buffer.from(encodeOperations(operations.slice(chunk * chunkSize, (chunk + 1) * chunkSize))),
    );
    return { operations: operations.length, chunkSize, chunks, warnings };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { kind, code, message, faults } = error;
    return { kind, code, message, faults };
  }
}
