export class MissingObject extends Error {
  constructor(key: string) {
    super(`There is no object ${key}`);
  }
}

export interface StoredObject {
  key: string;
  modified: Date;
}

/** Holds what is too large or too private for a message. Keys are paths made by the services. */
export abstract class ObjectStore {
  /** Durable when it resolves. A reader sees all of an object or none of it. */
  abstract put(key: string, content: string | Uint8Array): Promise<void>;

  /** @throws MissingObject */
  abstract get(key: string): Promise<Buffer>;

  /** Every object below a folder, or with '' in the store, in no promised order. */
  abstract list(folder: string): AsyncIterable<StoredObject>;

  abstract removeFolder(folder: string): Promise<void>;
}

/** Refuses a key that could lead out of a store, or that two kinds of store would read differently. */
export function checkedKey(key: string): string {
  if (key.split('/').some((part) => part === '' || part.startsWith('.')))
    throw new Error('An object key has an empty part, or one that starts with a dot');
  return key;
}
