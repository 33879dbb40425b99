import type { Finding, ReadOptions } from '#contracts';
import type { Dictionary } from '#dictionary';
import { FileReading, checkReadOptions, findingsOfRefusal } from '#tables';
import type { OpenedFile } from '#tables';
import { compileDataset, entityOfSheet, sortFileSet } from '../definition/index.js';
import type { DatasetContext } from '../definition/index.js';

export interface FileSetContext extends Omit<DatasetContext, 'options'> {
  /** The dataset's dictionary, for a file set that brings none of its own. */
  fallback?: Dictionary;
}

export interface OpenFileSet {
  /** About the set and its definition files. */
  findings: Finding[];
  /** Both are absent where the definition has an error. */
  dictionary?: Dictionary;
  data?: FileReading;
}

/** Compiles a file set's definition, and prepares to read its data files under it. */
export async function openFileSet(
  opened: OpenedFile,
  options: ReadOptions,
  { fallback, ...context }: FileSetContext,
): Promise<OpenFileSet> {
  const set = sortFileSet(opened.sheets);
  const findings: Finding[] = [...opened.notes, ...set.findings];
  try {
    const basis = context.appendTo ?? (set.dataDictionary ? undefined : fallback);
    const compiled = await compileDataset(set, { ...context, options, appendTo: basis });
    const { dictionary } = compiled;
    const all = findings.concat(compiled.findings);
    if (!dictionary) return { findings: all };
    checkReadOptions(options, dictionary);
    const data = new FileReading(
      { sheets: set.data, notes: [] },
      {
        dictionary,
        options,
        fileSet: {
          entityOf: (sheet) => entityOfSheet(sheet, dictionary),
          whole: !context.appendTo,
        },
      },
    );
    return { findings: all, dictionary, data };
  } catch (error) {
    return { findings: findings.concat(findingsOfRefusal(error, {})) };
  }
}
