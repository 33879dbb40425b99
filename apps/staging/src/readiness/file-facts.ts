import { Injectable } from '@nestjs/common';
import type { RecordReference } from '#contracts';
import type { Dictionary } from '#dictionary';
import { readBamHeader } from '#gdc';
import type { BamHeader, Subject } from '#gdc';
import { MissingObject } from '#platform';
import type { ProjectTransaction } from '#platform';
import { parentsBy } from '#rules';
import { Blobs } from '../files/blobs.js';
import type { Blob } from '../files/blobs.js';
import { goodBlobs } from '../files/data-files.js';
import { liveRecords } from './subject-queries.js';

/** Most headers end within it, and asking for more would have further segments read ahead. */
const FIRST_BYTES = 2 ** 20;

const KNOWN_HEADERS = `
  SELECT (SELECT header FROM bam_headers WHERE blob = wanted.blob AND project_id = $1 LIMIT 1)
  FROM unnest($2::uuid[]) WITH ORDINALITY AS wanted (blob, place) ORDER BY place`;

/** Tells file records what is stored for them. */
@Injectable()
export class FileFacts {
  constructor(private readonly blobs: Blobs) {}

  /** With a dictionary, BAM files also get their headers and read groups. */
  async add(tx: ProjectTransaction, files: Subject[], dictionary?: Dictionary): Promise<void> {
    const blobs = await goodBlobs(
      tx,
      files.map(({ id }) => ({ project: tx.projectId, id })),
    );
    const bams: { file: Subject; blob: Blob }[] = [];
    for (const [index, file] of files.entries()) {
      const blob = (file.bytes = blobs[index]);
      if (blob && file.properties.data_format === 'BAM') bams.push({ file, blob });
    }
    if (!dictionary || bams.length === 0) return;

    const known = await tx.rows<{ header: BamHeader | null }>(KNOWN_HEADERS, [
      tx.projectId,
      bams.map(({ blob }) => blob.id),
    ]);
    const linked = bams.map(({ file }) => readGroupsOf(file, dictionary));
    const groups = new Map((await liveRecords(tx, linked.flat())).map((each) => [each.id, each]));
    for (const [index, { file, blob }] of bams.entries()) {
      const header = known[index]!.header ?? (await this.readHeader(tx, blob));
      const readGroups = linked[index]!.flatMap(({ id }) => groups.get(id) ?? []);
      if (header) file.bam = { header, readGroups };
      else file.bytes = undefined;
    }
  }

  /** Undefined where the bytes have been removed since the transaction began. */
  private async readHeader(tx: ProjectTransaction, blob: Blob): Promise<BamHeader | undefined> {
    try {
      const header = await readBamHeader(this.fromStart(blob));
      await tx.run('INSERT INTO bam_headers (project_id, blob, header) VALUES ($1, $2, $3)', [
        tx.projectId,
        blob.id,
        JSON.stringify(header),
      ]);
      return header;
    } catch (error) {
      if (error instanceof MissingObject) return undefined;
      throw error;
    }
  }

  private async *fromStart(blob: Blob): AsyncGenerator<Uint8Array> {
    yield* this.blobs.read(blob, 0, Math.min(FIRST_BYTES, blob.size));
    if (blob.size > FIRST_BYTES) yield* this.blobs.read(blob, FIRST_BYTES);
  }
}

function readGroupsOf({ type, properties }: Subject, { types }: Dictionary): RecordReference[] {
  return Object.entries(types[type]!.links ?? {})
    .filter(([, { target }]) => target === 'read_group')
    .flatMap(([link, { target }]) =>
      parentsBy(properties, link).map((id) => ({ id, type: target })),
    );
}
