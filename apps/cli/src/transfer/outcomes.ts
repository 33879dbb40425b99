import { EXIT, failureOf } from '../failures.js';
import type { Exit } from '../failures.js';
import { columns, shortSize } from '../output/text.js';
import type { Session } from '../session.js';

const MOST_SHOWN = 20;

/** What became of one file. */
export interface Outcome<Result extends string> {
  result: Result;
  id?: string;
  file_name?: string | null;
  path?: string;
  message?: string;
  size?: number;
  /** How many of its bytes an earlier run had moved. */
  resumed?: number;
  /** Fine unless given. */
  exit?: Exit;
}

/** For each result, the heading of its list, in the order in which they are shown. */
type Headings<Result extends string> = Record<Result, string>;

export function transferred(size: number, resumed: number): Omit<Outcome<string>, 'result'> {
  const earlier = resumed > 0 ? `, of which an earlier run had moved ${shortSize(resumed)}` : '';
  return { size, resumed, message: shortSize(size) + earlier };
}

/** Tells a user whose transfer is cut off that it was not in vain. */
export async function resumable(session: Session, work: () => Promise<void>): Promise<void> {
  await work().catch((error: unknown) => {
    session.out.note('What has arrived is kept. Run the same command again to go on.');
    throw error;
  });
}

/** What concerns one file ends only that file's transfer. Anything else is thrown on. */
export function failedFile(error: unknown): Outcome<'failed'> {
  const { exit, code, message } = failureOf(error);
  if (exit === 'unreachable' || code === 'invalid_client' || code === 'fault') throw error;
  return { result: 'failed', message, exit };
}

/** Says what became of each file, and gives the command the gravest of their exit codes. */
export function reportOutcomes<Result extends string>(
  session: Session,
  outcomes: Outcome<Result>[],
  headings: Headings<Result>,
  ending: string[] = [],
): void {
  for (const { exit = 'fine' } of outcomes)
    if (EXIT[exit] > EXIT[session.exit]) session.exit = exit;
  const groups = (Object.keys(headings) as Result[]).map(
    (result) => [result, outcomes.filter((each) => each.result === result)] as const,
  );
  const lines = groups.flatMap(([result, group]) =>
    group.length > 0 ? groupLines(headings[result], group) : [],
  );
  const counts = Object.fromEntries(groups.map(([result, { length }]) => [result, length]));
  const files = outcomes.map((outcome) => ({ ...outcome, exit: undefined }));
  session.out.result({ counts, files }, [...lines, ...ending]);
}

function groupLines(heading: string, group: Outcome<string>[]): string[] {
  const rows = group
    .slice(0, MOST_SHOWN)
    .map(({ path, file_name, id, message }) => [path ?? file_name ?? id, message]);
  const unshown = group.length - rows.length;
  return [
    `${heading} (${group.length.toLocaleString('en')})`,
    ...columns(rows, '  '),
    ...(unshown > 0 ? [`  and ${unshown.toLocaleString('en')} more, which --json lists`] : []),
  ];
}
