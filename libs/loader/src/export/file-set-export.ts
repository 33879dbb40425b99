import { invalidInput } from '#contracts';
import { delimitedText, recordTable, zipStream } from '#sheets';
import type { RecordSource, TableFile, TextTable, ZipEntry } from '#sheets';
import { headingKey } from '#tables';
import { definitionTables } from './definition-tables.js';

/** An entity's file could be taken for one of these. */
const DEFINITION_NAMES = ['data_dictionary', 'codings', 'entity_dictionary', 'entity_metadata'].map(
  headingKey,
);

/**
 * A dataset as a zip that compiles to the same dictionary, and loads with the same values.
 * @throws Refusal for a project that is no dataset
 */
export async function exportFileSet(source: RecordSource): Promise<TableFile> {
  const { dictionary } = source;
  if (!dictionary.dataset) {
    const message = `Only a dataset exports as a file set, and this project uses the dictionary ${dictionary.name}. Choose csv, tsv, jsonl or xlsx.`;
    throw invalidInput('not_a_dataset', [{ at: 'format', message }]);
  }
  const entries = definitionTables(dictionary).map((table) => entryOf(table.type, table));
  for (const entity of Object.keys(dictionary.types)) {
    const name = DEFINITION_NAMES.includes(headingKey(entity)) ? `${entity}.data` : entity;
    entries.push(entryOf(name, await recordTable(entity, source)));
  }
  return { extension: 'zip', content: zipStream(entries) };
}

function entryOf(name: string, table: TextTable): ZipEntry {
  return { path: `${name}.csv`, content: delimitedText(table, { mode: 'exact' }) };
}
