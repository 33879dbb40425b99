import { basename } from 'node:path';
import { misuse } from '../failures.js';
import { deliver } from '../files/deliver.js';
import { formatOf, targetAt } from '../files/target.js';
import type { Session } from '../session.js';
import { localFiles, md5Of } from './local-files.js';
import { Meter, totalSize } from './meter.js';

/** The three properties by which a file's record describes its bytes. */
export async function checksums(session: Session, given: string[], output?: string): Promise<void> {
  const target = output ? await targetAt(session, output) : undefined;
  const found = await localFiles(session, given);
  if (found.some(({ path, isNamed }) => isNamed && path === target?.path))
    throw misuse(`${output} is a file that is being read. Choose another name.`);
  const files = found.filter(({ path }) => path !== target?.path);
  if (files.length === 0) throw misuse(`There is no file in ${given.join(' or ')}.`);

  const meter = new Meter(session.out.progress, 'Reading', totalSize(files));
  const items = [];
  for (const file of files) {
    const md5sum = await md5Of(file, meter.stream());
    items.push({ file_name: basename(file.path), file_size: file.size, md5sum, path: file.shown });
  }
  if (session.out.isJson && !target) return session.out.result({ items }, []);
  const delimiter = formatOf(output, ['csv']) ? ',' : '\t';
  const rows = items.map(({ file_name, file_size, md5sum }) => [
    quoted(file_name),
    file_size,
    md5sum,
  ]);
  const table = [['file_name', 'file_size', 'md5sum'], ...rows];
  const content = table.map((cells) => `${cells.join(delimiter)}\n`);
  session.out.progress.clear();
  await deliver(session, target, { isPacked: false, content });
}

function quoted(cell: string): string {
  return /[",\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}
