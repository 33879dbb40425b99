import type { Operation, PlainOperation, Properties } from '#contracts';
import { CopyRowWriter, readCopyRow } from '#formats';
import { shortHash, uuidText } from './record-identity.js';

/** An operation that passed, with its values in stored form. */
export interface StagedOperation extends PlainOperation {
  id: string;
  position: number;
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
    this.records.row(6).text(type).uuid(id).integer(submission).integer(position).text(json);
    const contentHash = op === 'put' ? shortHash(this.records.lastText()) : null;
    this.records.uuid(contentHash);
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
