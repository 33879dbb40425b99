import type { Dictionary } from '#dictionary';
import type { LinkedRecord } from './graph-reader.js';
import { keyTextsOf } from './unique-keys.js';

/** Records by id and by key text. */
export class RecordIndex {
  readonly byId = new Map<string, LinkedRecord>();
  readonly byKey = new Map<string, LinkedRecord>();

  constructor(dictionary: Dictionary, records: LinkedRecord[]) {
    for (const record of records) {
      this.byId.set(record.id, record);
      for (const key of keyTextsOf(dictionary, record.type, record.properties))
        this.byKey.set(key, record);
    }
  }
}
