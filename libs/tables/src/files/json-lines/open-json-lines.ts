import { Refusal } from '#contracts';
import { detached, exceeds } from '#formats';
import type { RowLimits } from '#formats';
import { Batches } from '../batches.js';
import { tableName } from '../content.js';
import type { OnProgress } from '../content.js';
import { Unreadable, placed, rowLimits, tooLarge, tooManyColumns } from '../faults.js';
import type { Opening } from '../opening.js';
import { textOf } from '../sheet.js';
import type { Cell, OpenedFile, Row } from '../sheet.js';
import type { TextFile } from '../text/text-file.js';
import { cellOf, membersOf, stringOf } from './json-line.js';
import type { Members } from './json-line.js';
import { linesOf } from './lines.js';

/** The lines of one type, or all that name none. */
interface Table {
  type?: string;
  columns: Map<string, number>;
  firstLine: number;
  lastLine: number;
  size: number;
}

const MOST_TYPES = 500;
const LONGEST_KEY_BYTES = 1024;
const MOST_KEY_LENGTH = 2 ** 23;
/** How exports start a line. It spares each type the parsing of the others' lines. */
const LEADING_TYPE = /^\{(?:"op": ?"\w+", ?)?"type": ?"([^"\\]+)", ?"properties": ?\{/;

export function isJsonLines(sample: string): boolean {
  return /^\s*\{\s*["}]/.test(sample);
}

/** Reads it all once, since any line may bring a new key or type. */
export async function openJsonLines(text: TextFile, opening: Opening): Promise<OpenedFile> {
  const limits = rowLimits(opening.limits);
  const tables = await surveyTables(text, limits);
  opening.allowance.spendEntries(tables.length - 1);
  const sheets = tables.map((table) => ({
    file: text.file,
    ...(table.type !== undefined && { sheet: table.type }),
    name: table.type ?? tableName(text.file),
    format: 'json_lines' as const,
    size: table.size,
    notes: table === tables[0] ? text.notes : [],
    rows: (onProgress?: OnProgress) => rowsOf(text, table, limits, onProgress),
  }));
  return { sheets, notes: [] };
}

/** A line is an envelope if it has both a type and an object of properties. */
function recordOf(line: string, limits: RowLimits): [type: string | undefined, Members] {
  const members = membersOf(line, limits);
  const [type, properties] = [members.get('type'), members.get('properties')];
  if (!type?.startsWith('"') || !properties?.startsWith('{')) return [undefined, members];
  members.delete('type');
  members.delete('properties');
  for (const [key, value] of membersOf(properties, limits)) {
    const outer = members.get(key);
    if (outer !== undefined && outer !== value && !(key === 'op' && outer === '"put"')) {
      const message = `${JSON.stringify(key.slice(0, 60))} is both beside the properties and among them.`;
      throw new Unreadable('malformed_json', message);
    }
    members.set(key, value);
  }
  return [stringOf(type), members];
}

async function surveyTables(text: TextFile, limits: RowLimits): Promise<Table[]> {
  const tables = new Map<string | undefined, Table>();
  let keyLength = 0;
  const keep = (key: string): string => {
    if (exceeds(key, LONGEST_KEY_BYTES) || (keyLength += key.length + 16) > MOST_KEY_LENGTH) {
      const message = `Its keys are past the limit of ${LONGEST_KEY_BYTES} bytes each, or of ${MOST_KEY_LENGTH} in all.`;
      throw tooLarge('too_many_columns', message);
    }
    return detached(key);
  };
  const add = (line: string, number: number): void => {
    const [named, members] = recordOf(line, limits);
    let table = tables.get(named);
    if (!table) {
      const type = named && keep(named);
      table = { type, columns: new Map(), firstLine: number, lastLine: number, size: 0 };
      if (tables.set(type, table).size > MOST_TYPES)
        throw tooLarge('too_many_types', `It names more than the limit of ${MOST_TYPES} types.`);
    }
    const { columns } = table;
    for (const key of members.keys()) if (!columns.has(key)) columns.set(keep(key), columns.size);
    if (columns.size > limits.maxColumns) throw tooManyColumns(limits);
    table.lastLine = number;
    table.size += line.length + 1;
  };

  for await (const { first, lines } of linesOf(text, limits))
    for (const [index, line] of lines.entries())
      try {
        if (line.trim()) add(line.trim(), first + index);
      } catch (error) {
        throw placed(error, text.file, `line ${first + index}`);
      }
  return [...tables.values()];
}

async function* rowsOf(
  text: TextFile,
  table: Table,
  limits: RowLimits,
  onProgress?: OnProgress,
): AsyncGenerator<Row[]> {
  const { columns, firstLine, lastLine } = table;
  const batches = new Batches();
  let done = 0;
  yield [{ number: 0, cells: [...columns.keys()] }];
  for await (const { first, lines } of linesOf(text, limits)) {
    const end = Math.min(lines.length, lastLine + 1 - first);
    for (let index = Math.max(0, firstLine - first); index < end; index++) {
      const line = lines[index]!.trim();
      if (!line || (LEADING_TYPE.exec(line)?.[1] ?? table.type) !== table.type) continue;
      try {
        const [type, members] = recordOf(line, limits);
        if (type !== table.type) continue;
        done += line.length + 1;
        const cells = cellsOf(members, columns, limits);
        if (type !== undefined || cells.some(textOf))
          batches.add({ number: first + index, cells }, line.length + cells.length);
      } catch (error) {
        yield* batches.take();
        throw placed(error, text.file, `line ${first + index}`);
      }
      if (batches.isFull) yield* batches.take();
    }
    const isLast = first + lines.length > lastLine;
    onProgress?.(isLast ? 1 : done / table.size);
    yield* batches.take();
    if (isLast) return;
  }
}

function cellsOf(members: Members, columns: Table['columns'], limits: RowLimits): Cell[] {
  const cells: Cell[] = [];
  for (const [key, json] of members) {
    const cell = cellOf(json, limits);
    const index = columns.get(key);
    if (index === undefined)
      throw new Refusal('conflict', 'file_changed', 'The file changed while it was read.');
    while (cells.length < index) cells.push('');
    cells[index] = cell;
  }
  return cells;
}
