import { locator } from '#contracts';
import type { Finding, Operation, PlainOperation, ReadOptions, TableMap } from '#contracts';
import type { Dictionary } from '#dictionary';
import { pickCopyRows } from '#formats';
import { checkChunk, checkDrafts, readStagedRow } from '#rules';
import type { RuleSetup } from '#rules';
import type { OpenedFile } from '../files/index.js';
import { FileReading } from './file-reading.js';
import { inChunks } from './in-chunks.js';
import { checkReadOptions } from './read-options.js';

const ROWS_CHECKED_AT_ONCE = 2000;

export interface CheckedBatch {
  /** Those that pass as they would be stored, and the others as they were read. */
  readonly records: PlainOperation[];
  findings: Finding[];
  passed: number;
  failed: number;
  /** How much of the file has been read, from 0 to 1. */
  share: number;
}

export interface FileCheck {
  /** Complete when the batches have ended. */
  tables: TableMap[];
  /** The last holds the findings that are about no one row. */
  batches(): AsyncGenerator<CheckedBatch>;
}

/**
 * Reads and checks a file as an upload would be, with no server. It cannot see a project's
 * records, so it cannot tell whether a link leads to one.
 * @throws Refusal for options that cannot be meant
 */
export function checkFile(
  opened: OpenedFile,
  dictionary: Dictionary,
  options: ReadOptions,
  setup: RuleSetup,
): FileCheck {
  checkReadOptions(options, dictionary);
  const reading = new FileReading(opened, { dictionary, options });
  return { tables: reading.tables, batches: () => checkedBatches(reading, dictionary, setup) };
}

export function onlyFindings(findings: Finding[]): CheckedBatch {
  return { records: [], findings, passed: 0, failed: 0, share: 1 };
}

export async function* checkedBatches(
  reading: FileReading,
  dictionary: Dictionary,
  setup: RuleSetup,
): AsyncGenerator<CheckedBatch> {
  const origin = { project: 0, submission: 0, chunk: 0, received_at: new Date().toISOString() };
  for await (const operations of inChunks(reading.batches(), ROWS_CHECKED_AT_ONCE)) {
    const checked = dictionary.graph
      ? checkDrafts(dictionary, operations)
      : checkChunk(dictionary, setup, operations, origin);
    const passed = checked.counts.puts + checked.counts.deletes;
    yield {
      get records(): PlainOperation[] {
        return asRecords(
          operations,
          'records' in checked ? storedForms(checked.records, passed) : undefined,
        );
      },
      findings: checked.findings.length > 0 ? checked.findings.map(locator(reading.tables)) : [],
      passed,
      failed: operations.length - passed,
      share: reading.share,
    };
  }
  yield onlyFindings(reading.findings);
}

function storedForms(rows: Uint8Array, count: number): Map<number, PlainOperation> {
  const bytes = Buffer.from(rows.buffer, rows.byteOffset, rows.length);
  const staged = pickCopyRows(bytes, [...Array(count).keys()]).map(readStagedRow);
  return new Map(
    staged.map(({ position, op, type, properties }) => [position, { op, type, properties }]),
  );
}

function asRecords(
  operations: Operation[],
  stored?: Map<number, PlainOperation>,
): PlainOperation[] {
  return operations.map(({ op, position, layout, values }) => {
    const given = layout.properties.map((name, index) => [name, values[index]] as const);
    // In order of name, so that the order of a file's columns does not show.
    const filled = given
      .filter(([, value]) => value !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    return (
      stored?.get(position) ?? { op, type: layout.type, properties: Object.fromEntries(filled) }
    );
  });
}
