import { misuse } from '../failures.js';
import type { Content } from '../output/output.js';
import type { Session } from '../session.js';
import { formatOf } from './target.js';
import type { Target } from './target.js';

export interface Delivery {
  /** A workbook or a zip, rather than text. */
  isPacked: boolean;
  content: Content;
  cancel?(): void;
}

/** To the file, or else to standard output. */
export async function deliver(
  session: Session,
  target: Target | undefined,
  delivery: Delivery,
): Promise<void> {
  const objection = delivery.isPacked && objectionToPacked(session, target);
  if (objection) {
    delivery.cancel?.();
    throw misuse(objection);
  }
  if (!target) return session.out.data(delivery.content);
  await target.write(delivery.content);
  session.out.result({ file: target.path }, [`Wrote ${target.path}.`]);
}

function objectionToPacked({ around }: Session, target: Target | undefined): string | undefined {
  if (!target && around.stdout.isTTY)
    return 'This is a workbook or a zip, which a terminal cannot show. Name a file with --output.';
  if (formatOf(target?.path, ['csv', 'tsv', 'jsonl']))
    return 'This is a workbook or a zip of several tables. Choose one --type, or a name that ends in .xlsx or .zip.';
  return undefined;
}
