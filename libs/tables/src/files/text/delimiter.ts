import { invalidInput } from '#contracts';
import { RowError, RowTokenizer } from '#formats';
import { isMafHeader } from '#gdc';
import { excerpt } from '../faults.js';

/** Where two fit equally, the one that is rarer within cells wins. */
const CANDIDATES = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 200;
const MOST_TITLE_ROWS = 30;
const DECIMAL_COMMA = /\d,\d/;

interface Shape {
  width: number;
  /** A quote in it closes in the middle of a cell. */
  isTorn: boolean;
  hasDecimals: boolean;
}

export function delimiterOption(given: string | undefined): string | undefined {
  if (!given) return undefined;
  if (/^(tab|\\t)$/i.test(given)) return '\t';
  if (/^[^"\r\n\0]$/.test(given)) return given;
  const message = `${excerpt(given)} is no delimiter. Give one character other than a quote, or tab.`;
  throw invalidInput('invalid_request', [{ at: 'delimiter', message }]);
}

/** Excel's way to name the delimiter. Saving it again can quote the line, or pad it with cells. */
export function separatorLine(sample: string): { delimiter: string; length: number } | undefined {
  const [line, , delimiter] = /^("?)sep=([^"\r\n])\1[,;\t ]*(?:\r\n?|\n|$)/i.exec(sample) ?? [];
  return line && delimiter ? { delimiter, length: line.length } : undefined;
}

/** The one under which most rows are as wide as a header above them. '' for a single column. */
export function guessDelimiter(sample: string, isWhole: boolean): string {
  if (hasMafHeader(sample)) return '\t';
  let best = { delimiter: '', score: -Infinity };
  for (const delimiter of CANDIDATES.filter((each) => sample.includes(each))) {
    const shapes = shapesOf(sample, isWhole, delimiter);
    const headers = shapes.slice(0, MOST_TITLE_ROWS + 1);
    const score = Math.max(...headers.map((_, index) => fit(shapes, index)));
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

/** More comments can come before it than the rows that are weighed. */
function hasMafHeader(sample: string): boolean {
  const header = /^[^#\r\n].*/m.exec(sample)?.[0] ?? '';
  return isMafHeader(header.split('\t'));
}

function shapesOf(sample: string, isWhole: boolean, delimiter: string): Shape[] {
  const shapes: Shape[] = [];
  const tokenizer = new RowTokenizer({ delimiter, padded: true }, (cells, _quoted, stray) => {
    if (shapes.length === SAMPLE_ROWS || (cells.length === 1 && !cells[0]!.trim())) return;
    const hasDecimals = delimiter === ',' && DECIMAL_COMMA.test(cells.join());
    shapes.push({ width: cells.length, isTorn: stray.length > 0, hasDecimals });
  });
  try {
    let at = 0;
    while (at < sample.length && shapes.length < SAMPLE_ROWS)
      tokenizer.push(sample.slice(at, (at += 4096)));
    tokenizer.flush();
    // A header can be longer than the sample.
    if (isWhole || shapes.length === 0) tokenizer.end();
  } catch (error) {
    if (!(error instanceof RowError)) throw error;
    shapes.push({ width: error.column, isTorn: true, hasDecimals: false });
  }
  return shapes;
}

function fit(shapes: Shape[], header: number): number {
  const { width, hasDecimals } = shapes[header]!;
  const table = shapes.slice(header);
  if (width === 1) return -Infinity;
  // What is above is then either a title, or the start of a single column with commas in its cells.
  const split = table.filter((row) => row.width > 1).length;
  const isTable = split >= table.length * 0.6 && (split > 1 || width > 3) && split * width > header;
  if (header > 0 && (hasDecimals || !isTable)) return -Infinity;
  const weigh = (row: Shape): number => {
    if (row.isTorn || row.width === 1) return -0.25;
    return row.width === width ? 1 : row.width < width ? 0.9 : 0.5;
  };
  return table.reduce((sum, row) => sum + weigh(row), Math.min(width, 20) / 100);
}
