import type { Dictionary, Property } from '#dictionary';
import { headingKey } from '#tables';
import { EXCEL_LIMITS, beyondExcel } from '../workbook/index.js';
import type { Validation, WorkbookSheet } from '../workbook/index.js';
import { sheetColumn } from './cell-values.js';
import type { ChoiceList, ChoiceLists } from './choice-lists.js';
import type { TemplateColumn } from './template-columns.js';

export interface TemplateTable {
  type: string;
  columns: TemplateColumn[];
}

const MOST_MEANINGS_SHOWN = 8;

export function templateSheet(
  { type, columns }: TemplateTable,
  dictionary: Dictionary,
  lists: ChoiceLists,
): WorkbookSheet {
  if (columns.length > EXCEL_LIMITS.columns) throw beyondExcel('columns', `The type ${type}`);
  const alike = new Map<string, number>();
  for (const key of columns.map(({ heading }) => headingKey(heading)))
    alike.set(key, (alike.get(key) ?? 0) + 1);
  // A marked heading is matched loosely, so one that another resembles has only its colour.
  const marked = (heading: string): string =>
    alike.get(headingKey(heading)) === 1 ? `${heading} *` : heading;
  return {
    name: type,
    header: columns.map(({ heading, required }) =>
      required ? { value: marked(heading), look: 'required' } : heading,
    ),
    columns: columns.map((column) => {
      const look = sheetColumn(column.heading, column.property, dictionary);
      const validation = validationOf(column, lists.of(column.property), look.format === 'text');
      return { ...look, validation };
    }),
    rows: [],
  };
}

function validationOf(
  { heading, property, rule }: TemplateColumn,
  list: ChoiceList | undefined,
  isText: boolean,
): Validation {
  const { title = heading, units, many, sparse, or } = property;
  const meanings = (list?.choices.slice(0, MOST_MEANINGS_SHOWN + 1) ?? []).flatMap(
    ({ value, meaning }) => {
      const code = typeof value === 'object' ? value?.text : value;
      return meaning && meaning !== code ? [`${code}: ${meaning}`] : [];
    },
  );
  const lines = [
    rule,
    ...(units ? [`Units: ${units}`] : []),
    ...(meanings.length > MOST_MEANINGS_SHOWN ? [] : meanings),
  ];
  const number = list || isText ? undefined : numberRule(property);
  // The list of such a column does not hold all that a cell may, so it only offers.
  const strict = !many && !sparse && !or && (list?.range ?? number) !== undefined;
  const prompt = { title, text: lines.join('\n') };
  return { list: list?.range, number, strict, refusal: strict ? rule : undefined, prompt };
}

function numberRule({ type, minimum, maximum, above, below }: Property): Validation['number'] {
  if (type !== 'integer' && type !== 'number') return undefined;
  return { whole: type === 'integer', min: minimum ?? above, max: maximum ?? below };
}
