import { encodeOperations } from '#contracts';
import type { Fault, Finding, LoadMode, ReadLimits, ReadOptions, TableMap } from '#contracts';
import type { CodeList, Dictionary } from '#dictionary';
import { openFileSet } from '#loader';
import { FileReading, findingsOfRefusal, inChunks, openSheets } from '#tables';
import type { ClosableFile, OpenedFile } from '#tables';
import { storedFile } from './stored-file.js';

// This folder runs on a thread, so nothing in it may import Nest or the platform.

export interface ReadingTask {
  file: { name: string; bytes: number };
  options: ReadOptions;
  limits: ReadLimits;
  /** Absent only for the file set that creates a dataset. */
  dictionary?: Dictionary;
  load?: { mode: LoadMode; name: string };
  chunkOperations: number;
  /** How many operations an earlier attempt has staged. */
  staged: number;
}

export interface ReadChunk {
  operations: number;
  content: Uint8Array;
  share: number;
  /** Only where they have changed. */
  tables?: TableMap[];
}

/** What the reading needs of the service. A fault that it returns ends the reading. */
export interface ReadingHost {
  part(index: number): Promise<Uint8Array>;
  reservedCoding(name: string): Promise<CodeList | undefined>;
  adopt(dictionary: Dictionary): Promise<Fault | undefined>;
  stage(chunk: ReadChunk): Promise<Fault | undefined>;
}

export interface ReadingResult {
  /** About the file as a whole. With an error among them, none of its records may be kept. */
  findings: Finding[];
  tables?: TableMap[];
}

/** Reads an uploaded file into chunks of operations, in flat memory. */
export async function readUpload(task: ReadingTask, host: ReadingHost): Promise<ReadingResult> {
  const { file, options, limits } = task;
  let opened: ClosableFile;
  try {
    opened = await openSheets(
      storedFile(file, (index) => host.part(index)),
      options,
      limits,
    );
  } catch (error) {
    return { findings: findingsOfRefusal(error, { file: file.name }) };
  }
  return readSheets(opened, task, host).finally(() => opened.close());
}

async function readSheets(
  opened: OpenedFile,
  task: ReadingTask,
  host: ReadingHost,
): Promise<ReadingResult> {
  const { options, dictionary, load } = task;
  if (!load)
    return stageAll(new FileReading(opened, { dictionary: dictionary!, options }), task, host);

  const set = await openFileSet(opened, options, {
    name: load.name,
    reserved: (name) => host.reservedCoding(name),
    [load.mode === 'append' ? 'appendTo' : 'fallback']: dictionary,
  });
  if (!set.data) return { findings: set.findings };
  const obstacle = await host.adopt(set.dictionary!);
  const read = obstacle ? { findings: [obstacle] } : await stageAll(set.data, task, host);
  return { ...read, findings: set.findings.concat(read.findings) };
}

async function stageAll(
  reading: FileReading,
  { chunkOperations, staged }: ReadingTask,
  host: ReadingHost,
): Promise<ReadingResult> {
  const { tables } = reading;
  let knownColumns = 0;
  let staging: Promise<Fault | undefined> | undefined;
  try {
    for await (const chunk of inChunks(reading.batches(), chunkOperations, staged)) {
      const content = Buffer.from(encodeOperations(chunk));
      // One chunk is stored while the next is read.
      if (await staging) break;
      const columns = tables.reduce((sum, table) => sum + 1 + table.columns.length, 0);
      const changed = columns === knownColumns ? undefined : structuredClone(tables);
      knownColumns = columns;
      staging = host.stage({
        operations: chunk.length,
        content,
        share: reading.share,
        tables: changed,
      });
      staging.catch(() => undefined);
    }
  } finally {
    await staging;
  }
  const obstacle = await staging;
  return { findings: obstacle ? [obstacle, ...reading.findings] : reading.findings, tables };
}
