import type { Dictionary, Property } from '#dictionary';
import { sheetCellWriter } from '#gdc';
import { MULTI_SELECT_SEPARATOR } from '#rules';
import type { CellValue, ColumnFormat, WorkbookColumn } from '../workbook/index.js';

export type CellMaker = (value: unknown) => CellValue;

const WIDTHS = { least: 12, date_time: 20, most: 40, margin: 4 };
const PLAIN_DATE = /^\d{4}-\d\d-\d\d$/;

/** Makes of a stored value the cell that an upload reads back as that value. */
export function cellMaker(property: Property | undefined, { graph }: Dictionary): CellMaker {
  if (!graph) return (value) => plainCell(value, property?.type);
  const write = sheetCellWriter(property, graph.dialect);
  return (value) => {
    if (value === undefined) return undefined;
    const text = write(value);
    if (text !== value && text !== JSON.stringify(value)) return text;
    if (typeof value === 'number') return numberCell(value);
    if (typeof value === 'boolean') return value;
    // A graph keeps a time as it was spelled, which a date cell would not.
    const isDate = property?.type === 'date' && !property.or && PLAIN_DATE.test(text);
    return isDate ? { kind: 'date', text } : text;
  };
}

function plainCell(value: unknown, type: Property['type'] | undefined): CellValue {
  if (Array.isArray(value)) {
    const joined = value.join(MULTI_SELECT_SEPARATOR);
    // Text that starts with a bracket could be read as a JSON array, so it is written as one.
    return joined.startsWith('[') ? JSON.stringify(value) : joined;
  }
  if (typeof value === 'number') return numberCell(value);
  if (typeof value !== 'string') return value as boolean | undefined;
  if (type === 'date' || type === 'date_time') return { kind: 'date', text: value };
  return type === 'integer' ? { kind: 'number', text: value } : value;
}

/** A file holds any double, so a fraction stays a number though Excel shows only 15 digits of it. */
function numberCell(value: number): CellValue {
  const isFraction = !Number.isInteger(value) && Math.abs(value) > 1e-307;
  return isFraction ? { kind: 'number', text: String(value), fromWorkbook: true } : value;
}

/** Its format keeps Excel from altering what is typed into it. */
export function sheetColumn(
  heading: string,
  property: Property | undefined,
  dictionary: Dictionary,
): WorkbookColumn {
  const least = property?.type === 'date_time' ? WIDTHS.date_time : WIDTHS.least;
  const width = Math.min(Math.max(heading.length + WIDTHS.margin, least), WIDTHS.most);
  return { width, format: property ? formatOf(property, dictionary) : 'text' };
}

function formatOf(
  { type, many, or, refers, required }: Property,
  { graph, dataset }: Dictionary,
): ColumnFormat {
  if (many || or) return 'text';
  // In a dataset only a key is required. Keys and links may have more digits than Excel keeps.
  if (type === 'integer') return dataset && (required || refers) ? 'text' : 'integer';
  if (type === 'date' || (type === 'date_time' && !graph)) return type;
  return type === 'number' || type === 'boolean' ? 'general' : 'text';
}
