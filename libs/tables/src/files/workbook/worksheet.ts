import type { Fault } from '#contracts';
import type { Content, OnProgress } from '../content.js';
import { placed, rowLimits, warnOnce } from '../faults.js';
import type { Opening } from '../opening.js';
import type { Row, Sheet } from '../sheet.js';
import type { Book } from './cell-reader.js';
import type { Parts } from './parts.js';
import { SheetRows } from './sheet-rows.js';

export function worksheet(
  { file, name, hidden, part }: { file: string; name: string; hidden: boolean; part: Content },
  parts: Parts,
  loadBook: () => Promise<Book>,
  { limits, allowance }: Opening,
): Sheet {
  const notes: Fault[] = [];
  // Many cells can share one long text, so the rows can be far larger than their XML.
  const meter = allowance.meter();

  async function* rows(onProgress?: OnProgress): AsyncGenerator<Row[]> {
    let reader: SheetRows | undefined;
    try {
      reader = new SheetRows(await loadBook(), rowLimits(limits), warnOnce(notes));
      for await (const scanned of parts.scan(part, reader, onProgress)) {
        meter(scanned.length - part.size);
        yield* scanned.batches.take();
      }
    } catch (error) {
      yield* reader?.batches.take() ?? [];
      const row = reader?.isInRow ? `, row ${reader.number}` : '';
      throw placed(error, file, `sheet ${name}${row}`);
    }
  }

  const sheet: Sheet = {
    file,
    sheet: name,
    name,
    format: 'workbook',
    size: part.size,
    notes,
    rows,
  };
  return hidden ? { ...sheet, hidden } : sheet;
}
