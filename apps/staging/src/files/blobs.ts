import { Injectable } from '@nestjs/common';
import { MissingObject, ObjectStore, notePassingBytes, readAhead } from '#platform';
import { slicesOf } from './segments.js';
import type { Blob } from './segments.js';

export type { Blob } from './segments.js';

@Injectable()
export class Blobs {
  constructor(private readonly objects: ObjectStore) {}

  /**
   * From `start` up to, but without, `end`. It holds a few segments at a time.
   * @throws MissingObject if a segment is gone or has been cut short
   */
  read(blob: Blob, start = 0, end = blob.size): AsyncIterable<Uint8Array> {
    return readAhead(slicesOf(blob, start, end), async (slice) => {
      const segment = await this.objects.get(slice.key);
      if (segment.length !== slice.segmentSize) throw new MissingObject(slice.key);
      notePassingBytes(segment.length);
      return segment.subarray(slice.start, slice.end);
    });
  }
}
