import type { ReadOptions } from '#contracts';
import { withMutations } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { checkFileSet, entityOfSheet, sortFileSet } from '#loader';
import { checkFile } from '#tables';
import type { FileCheck, OpenedFile } from '#tables';
import { misuse } from '../failures.js';
import type { Session } from '../session.js';
import { DATA_DICTIONARY, ruleSetup } from './local-dictionary.js';
import { releaseFiles } from './release-files.js';

export interface CheckFlags {
  coding?: string[];
  ruleOption?: string[];
}

/** With no dictionary, the file must be a file set, which is checked whole against its own. */
export async function checkOf(
  session: Session,
  opened: OpenedFile,
  given: Dictionary | undefined,
  { coding, ruleOption }: CheckFlags,
  options: ReadOptions,
): Promise<{ check: FileCheck; dictionary?: Dictionary }> {
  if (given) {
    const dictionary = withMutations(given);
    const tables = dictionary.dataset ? dataFiles(opened, dictionary) : opened;
    const setup = ruleSetup(dictionary, ruleOption);
    return { check: checkFile(tables, dictionary, options, setup), dictionary };
  }
  const isUnread = opened.notes.some(({ message }) => DATA_DICTIONARY.test(message));
  if (!sortFileSet(opened.sheets).dataDictionary && !isUnread) {
    throw misuse(
      'Give --dictionary or --project. Only a file set with a data_dictionary.csv needs neither.',
    );
  }
  const check = await checkFileSet(opened, options, await releaseFiles(session, coding));
  return { check, dictionary: check.dictionary };
}

/** The definition files of a file set are no records, and its data files have names of their own. */
function dataFiles({ sheets, notes }: OpenedFile, dictionary: Dictionary): OpenedFile {
  const { dataDictionary, codings, entities } = sortFileSet(sheets);
  const definitions = [dataDictionary, codings, entities].flatMap((sheet) => sheet ?? []);
  const leftOut = definitions.map(({ file, sheet }) => ({
    code: 'left_out',
    severity: 'warning' as const,
    message: `${sheet ?? file} was left out, since another dictionary was given.`,
  }));
  const data = sheets.filter((sheet) => !definitions.includes(sheet));
  return {
    sheets: data.map((sheet) => ({
      ...sheet,
      name: entityOfSheet(sheet, dictionary) ?? sheet.name,
      rows: (onProgress) => sheet.rows(onProgress),
    })),
    notes: [...notes, ...leftOut],
  };
}
