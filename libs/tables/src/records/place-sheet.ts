import { optionHint } from '#contracts';
import type { Fault } from '#contracts';
import { hasMutations, isRootType, isSubmitted } from '#dictionary';
import { isMafHeader } from '#gdc';
import { quote } from '#rules';
import { textOf } from '../files/index.js';
import type { Row, Sheet } from '../files/index.js';
import { firstRows, headerAmong, headingKey } from '../spelling/index.js';
import { ColumnChoices } from './column-choices.js';
import { Headings } from './headings.js';
import { titleNotes } from './odd-rows.js';
import { placeMaf } from './place-maf.js';
import type { ReadingPlan } from './reading-plan.js';
import { typeNamed } from './type-names.js';

/** A sheet, with where its records start and what they are. */
export interface PlacedSheet {
  sheet: Sheet;
  header: Row;
  headings: string[];
  /** Absent where only its rows say. */
  type?: string;
  /** The index of the column in which rows name their own types. */
  typeColumn?: number;
  /** Its rows are mutations, under a MAF's headings. */
  isMaf?: true;
  notes: Fault[];
}

/** Finds a sheet's header and its type. Undefined for one that is empty. */
export async function placeSheet(
  sheet: Sheet,
  named: string | undefined,
  plan: ReadingPlan,
): Promise<PlacedSheet | Fault | undefined> {
  const maf = await placeMaf(sheet, named, plan);
  if (maf) return maf;
  const { dictionary, options } = plan;
  const rows = await firstRows(sheet, options.header_row);
  if (rows.length === 0 && !options.header_row) return undefined;
  const choices = new ColumnChoices(options);
  const candidates = named ? [named] : Object.keys(dictionary.types);
  const fits = (type: string, heading: string): string | undefined =>
    Headings.of(dictionary, type).find(choices.nameOf(heading))?.name;
  const isKnown = (heading: string): boolean => candidates.some((type) => fits(type, heading));
  const header = headerAmong(rows, sheet, isKnown, options.header_row);
  if (!header) return noHeader(rows, named, plan);

  const headings = header.cells.map((cell) => textOf(cell).trim());
  const notes = titleNotes(rows, header);
  const typeColumn = headings.findIndex((each) => headingKey(choices.nameOf(each)) === 'type');
  const below = rows[rows.indexOf(header) + 1];
  if (typeColumn >= 0 && !plan.fileSet && !(named && fits(named, 'type'))) {
    const first = textOf(below?.cells[typeColumn]).trim();
    if (dictionary.graph || !below || typeNamed(first, dictionary))
      return { sheet, header, headings, type: named, typeColumn, notes };
  }
  if (named) return { sheet, header, headings, type: named, notes };

  const [type, ...others] = bestTypes(plan, (each) => headings.map((text) => fits(each, text)));
  if (!type || others.length > 0) return noType(type ? [type, ...others] : candidates);
  if (candidates.length > 1) {
    const message = `Its columns are those of the type ${type}, so it was read as that. Otherwise use ${optionHint('type')}.`;
    notes.push({ code: 'assumed_type', severity: 'warning', message });
  }
  return { sheet, header, headings, type, notes };
}

/** Of the types whose required properties are all there, those with the most columns. */
function bestTypes(
  { dictionary }: ReadingPlan,
  namesFor: (type: string) => (string | undefined)[],
): string[] {
  const scores = Object.entries(dictionary.types).map(([type, { properties }]) => {
    const given = new Set(namesFor(type).filter(Boolean));
    const complete = Object.entries(properties).every(
      ([name, property]) => !property.required || !isSubmitted(property) || given.has(name),
    );
    return { type, score: complete && !(dictionary.graph && isRootType(type)) ? given.size : 0 };
  });
  const best = scores.reduce((most, { score }) => Math.max(most, score), 1);
  return scores
    .filter(({ score }) => score === best || scores.length === 1)
    .map(({ type }) => type);
}

function noHeader(rows: Row[], type: string | undefined, plan: ReadingPlan): Fault {
  const fault = { code: 'missing_header', severity: 'error' } as const;
  const { header_row: given } = plan.options;
  if (given) return { ...fault, message: `Row ${given} was named as the header, and it is empty.` };
  if (!hasMutations(plan.dictionary) && rows.some(({ cells }) => isMafHeader(cells.map(textOf)))) {
    const message =
      'This is a MAF. Only a project whose dictionary is in the GDC or Gen3 format, and has cases, takes one.';
    return { ...fault, message };
  }
  const expected = type
    ? `a property of ${type}, such as ${Object.keys(plan.dictionary.types[type]!.properties)[0]}`
    : 'a property in the dictionary';
  const start = quote(textOf(rows[0]!.cells.find((cell) => cell !== '')).slice(0, 60));
  const message = `No header was found: none of the first rows names ${expected}. The table starts with ${start}. If its columns have other names, use ${optionHint('column', 'Heading=property')}.`;
  return { ...fault, message };
}

function noType(types: string[]): Fault {
  const some = types.slice(0, 8).join(', ') + (types.length > 8 ? ' and more' : '');
  const message = `Neither its name nor its columns say which type of record it holds (${some}). Name it after the type, or use ${optionHint('type')}.`;
  return { code: 'unknown_type', severity: 'error', message };
}
