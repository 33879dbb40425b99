export class MissingObject extends Error {}

/** Holds what is too large or too private for a message. Keys are paths made by the services. */
export abstract class ObjectStore {
  /** Durable when it resolves. A reader sees all of an object or none of it. */
  abstract put(key: string, content: string | Uint8Array): Promise<void>;

  /** @throws MissingObject */
  abstract get(key: string): Promise<Buffer>;

  abstract removeFolder(folder: string): Promise<void>;
}
