import { optionHint } from '#contracts';
import type { RowLimits } from '#formats';
import { tableName } from '../content.js';
import type { OnProgress } from '../content.js';
import { placed, rowLimits, warnOnce } from '../faults.js';
import type { Opening } from '../opening.js';
import type { Row, Sheet } from '../sheet.js';
import { DelimitedRows } from './delimited-rows.js';
import { guessDelimiter, separatorLine } from './delimiter.js';
import type { TextFile } from './text-file.js';

const UNUSUAL: Record<string, string> = { ';': 'semicolons', '|': 'vertical bars' };

export function delimitedSheet(
  text: TextFile,
  sample: string,
  isWhole: boolean,
  { options, limits }: Opening,
): Sheet {
  const declared = separatorLine(sample);
  const given = options.delimiter ?? declared?.delimiter;
  const delimiter = given ?? guessDelimiter(sample, isWhole);
  const assume = (how: string): void =>
    warnOnce(text.notes)(
      'assumed_delimiter',
      `It was read as ${how}. Otherwise use ${optionHint('delimiter')}.`,
    );
  if (!given && UNUSUAL[delimiter]) assume(`cells with ${UNUSUAL[delimiter]} between them`);
  if (!delimiter && /[,;\t]/.test(sample.replace(/"[^"]*"/g, '')))
    assume('a single column, since its first row has no delimiter');

  const [skip, within] = [declared?.length ?? 0, rowLimits(limits)];
  return {
    file: text.file,
    name: tableName(text.file),
    format: 'delimited',
    delimiter: delimiter || undefined,
    size: text.size,
    notes: text.notes,
    rows: (onProgress) => batches(text, delimiter, skip, within, onProgress),
  };
}

/** `skip` is the length of a `sep=` line, which a spreadsheet does not show as a row. */
async function* batches(
  text: TextFile,
  delimiter: string,
  skip: number,
  limits: RowLimits,
  onProgress?: OnProgress,
): AsyncGenerator<Row[]> {
  const rows = new DelimitedRows(delimiter, limits, warnOnce(text.notes));
  try {
    for await (const piece of text.pieces(onProgress)) {
      rows.push(skip > 0 ? piece.slice(skip) : piece);
      skip -= piece.length;
      yield* rows.take();
    }
    rows.end();
    yield* rows.take();
  } catch (error) {
    const fault = rows.explain(error);
    yield* rows.take();
    throw placed(fault, text.file, `row ${rows.number}`);
  }
}
