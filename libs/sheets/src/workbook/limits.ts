import { Refusal } from '#contracts';

export const EXCEL_LIMITS = { rows: 1_048_576, columns: 16_384, cellCharacters: 32_767 } as const;

const WORDING: Record<keyof typeof EXCEL_LIMITS, string> = {
  rows: 'rows in a sheet',
  columns: 'columns in a sheet',
  cellCharacters: 'characters in a cell',
};

export function beyondExcel(limit: keyof typeof EXCEL_LIMITS, where: string): Refusal {
  const most = `${EXCEL_LIMITS[limit].toLocaleString('en')} ${WORDING[limit]}`;
  const message = `${where} does not fit: Excel holds at most ${most}. CSV has no such limit.`;
  return new Refusal('unprocessable', 'beyond_excel', message);
}

/** At most `length` UTF-16 units, which is how Excel counts, ending in `mark` if any were cut. */
export function clipped(text: string, length: number, mark = '…'): string {
  if (text.length <= length) return text;
  return text.slice(0, length - mark.length).replace(/[\uD800-\uDBFF]$/, '') + mark;
}
