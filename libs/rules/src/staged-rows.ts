import type { Op, Operation, PlainOperation, Properties } from '#contracts';
import { CopyRowWriter, readCopyRow } from '#formats';
import { shortHash, uuidText } from './record-identity.js';

/** An operation that passed, with its values in stored form. */
export interface StagedOperation extends PlainOperation {
  id: string;
  position: number;
}

interface RecordRow {
  op: Op;
  type: string;
  id: string;
  submission: number;
  position: number;
  json: string;
}

/** Writes a row of `RECORD_COLUMNS`, and returns its content hash. */
export function writeRecordRow(rows: CopyRowWriter, row: RecordRow): string | null {
  rows
    .row(6)
    .text(row.type)
    .uuid(row.id)
    .integer(row.submission)
    .integer(row.position)
    .text(row.json);
  const contentHash = row.op === 'put' ? shortHash(rows.lastText()) : null;
  rows.uuid(contentHash);
  return contentHash;
}

/** Collects a chunk's `records` and `manifest` objects, in the columns that the contract names. */
export class StagedRows {
  readonly records: CopyRowWriter;
  readonly manifest: CopyRowWriter;
  private line = 0;

  constructor(
    private readonly submission: number,
    private readonly chunk: number,
    expectedRows: number,
  ) {
    this.records = new CopyRowWriter(expectedRows * 512);
    this.manifest = new CopyRowWriter(expectedRows * 96);
  }

  add({ op, layout: { type }, position }: Operation, id: string, json: string): void {
    const { submission, chunk } = this;
    const contentHash = writeRecordRow(this.records, { op, type, id, submission, position, json });
    this.manifest
      .row(6)
      .text(type)
      .uuid(id)
      .uuid(contentHash)
      .integer(submission)
      .integer(chunk)
      .integer(this.line++);
  }
}

export function readStagedRow(row: Buffer): StagedOperation {
  const [type, id, , position, properties, contentHash] = readCopyRow(row);
  return {
    op: contentHash ? 'put' : 'delete',
    type: type!.toString(),
    id: uuidText(id!.toString('binary')),
    position: position!.readInt32BE(),
    properties: JSON.parse(properties!.toString()) as Properties,
  };
}
