import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { ReadOptions } from '#contracts';
import { inferDataset, sortFileSet } from '#loader';
import type { DatasetDraft } from '#loader';
import { reportJson } from '#sheets';
import type { OpenedFile } from '#tables';
import { wordsOf } from '../commands/read-flags.js';
import { misuse } from '../failures.js';
import { inputAt } from '../files/input.js';
import { statIfAny, targetAt } from '../files/target.js';
import { reportLines } from '../output/report-lines.js';
import { columns, counted } from '../output/text.js';
import type { Session } from '../session.js';
import { withTables } from './open-tables.js';

export interface InferFlags {
  output?: string;
  force?: boolean;
}

type Entity = DatasetDraft['entities'][number];

const DRAFT_FILES = ['data_dictionary.csv', 'codings.csv', 'entity_dictionary.csv'];
const IF_EXISTS = 'Add --force to overwrite it, or write the draft elsewhere with --output.';

export async function infer(
  session: Session,
  source: string,
  { output, force }: InferFlags,
  options: ReadOptions,
): Promise<void> {
  const input = await inputAt(session, source);
  if (!input.isFolder && !output)
    throw misuse(`${source} is no folder, so name one with --output.`);
  const folder = output ?? source;
  const isBeside = session.path(folder) === input.path;
  for (const name of force ? [] : DRAFT_FILES) {
    const path = join(folder, name);
    if (await statIfAny(session.path(path))) throw misuse(`${path} exists. ${IF_EXISTS}`);
  }

  session.out.progress.show('Reading');
  const draft = await withTables(input.path, options, (opened) => {
    if (isBeside) refuseRivals(opened);
    return inferDataset(opened, options);
  });
  const files: string[] = [];
  for (const [name, text] of Object.entries(draft.files)) {
    await mkdir(session.path(folder), { recursive: true });
    await (await targetAt(session, join(folder, name))).write([text]);
    files.push(join(folder, name));
  }

  const report = await reportJson(() => [draft.findings]);
  if (report.errors > 0) session.exit = 'data';
  const flags = wordsOf(options);
  const next = [
    `Wrote ${files.join(', ')}.`,
    'This is a draft. Review its keys, links, types and codes, and add titles, units and meanings.',
    isBeside ? 'Then check it, and load it:' : `Then put it in ${source}, check it, and load it:`,
    `  ${session.command('validate', source, ...flags)}`,
    `  ${session.command('dataset', 'load', source, '--project', 'PROJECT', ...flags)}`,
  ];
  const { main, entities } = draft;
  session.out.result({ files: files.map((file) => session.path(file)), main, entities, report }, [
    ...entities.flatMap((entity) => entityLines(entity, entity.name === main)),
    ...reportLines(
      report,
      `To see every cell: ${session.command('validate', source, ...flags, '--report', 'report.xlsx')}`,
    ),
    ...(files.length > 0 ? next : ['Nothing was written.']),
  ]);
}

/** A definition under another name would not be overwritten, and the two could not load together. */
function refuseRivals({ sheets }: OpenedFile): void {
  const { dataDictionary, codings, entities } = sortFileSet(sheets);
  const rival = [dataDictionary, codings, entities].find(
    (sheet) => sheet && !DRAFT_FILES.includes(sheet.file),
  );
  if (rival)
    throw misuse(
      `${rival.file} already defines the dataset. Move it, or write the draft elsewhere with --output.`,
    );
}

function entityLines({ name, file, rows, fields }: Entity, isMain: boolean): string[] {
  const table = fields.map(({ name: field, type, key, link, coding, multi_select, reasons }) => {
    const marks = [
      key && `${key} key`,
      link && `${link.relationship} ${link.to}`,
      coding && counted(coding.codes, coding.sparse ? 'sparse code' : 'code'),
      multi_select && 'multi-select',
    ];
    return [field, type, marks.filter(Boolean).join(', '), reasons.join(' ')];
  });
  const heading = `${name}${isMain ? ' (main entity)' : ''}: ${counted(rows, 'row')} in ${file}`;
  return [heading, ...columns(table, '  '), ''];
}
