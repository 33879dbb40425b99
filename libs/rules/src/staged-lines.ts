import type { Operation, Properties } from '#contracts';
import { COPY_NULL, copyFieldToJson, jsonToCopyField } from '#formats';
import { shortHash } from './record-identity.js';

/** An operation that passed, with its values in stored form. */
export interface StagedOperation extends Operation {
  id: string;
}

/** Collects a chunk's `records` and `manifest` objects, in the columns that the contract names. */
export class StagedLines {
  readonly records: string[] = [];
  readonly manifest: string[] = [];

  constructor(
    private readonly submission: number,
    private readonly chunk: number,
  ) {}

  add({ op, type, id, position, properties }: StagedOperation): void {
    const json = JSON.stringify(properties);
    const shared = `${type}\t${id}\t${op === 'put' ? shortHash(json) : COPY_NULL}\t${this.submission}`;
    this.manifest.push(`${shared}\t${this.chunk}\t${this.records.length}\n`);
    this.records.push(`${shared}\t${position}\t${jsonToCopyField(json)}\n`);
  }
}

export function readStagedLine(line: string): StagedOperation {
  const [type = '', id = '', contentHash, , position, properties = ''] = line.split('\t');
  return {
    op: contentHash === COPY_NULL ? 'delete' : 'put',
    type,
    id: id.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
    position: Number(position),
    properties: JSON.parse(copyFieldToJson(properties)) as Properties,
  };
}
