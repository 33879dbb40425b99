import { allItems, dataOf } from '#client';
import type { Schemas } from '#client';
import { tally } from '../output/report-lines.js';
import { columns } from '../output/text.js';
import type { Session } from '../session.js';

const PROJECT = '/api/v1/projects/{project}';
const MOST_RECORDS_SHOWN = 10;

type Report = Schemas['ReadinessReport'];

export async function check(session: Session, project: string, all = false): Promise<void> {
  const { api } = await session.client();
  session.out.progress.show('Checking');
  const report = await dataOf(api.GET(`${PROJECT}/readiness`, { params: { path: { project } } }));
  for (const each of all ? report.checks : []) {
    if (each.records.length === each.count) continue;
    const path = { project, check: each.code };
    each.records = await allItems((query) =>
      api.GET(`${PROJECT}/readiness/{check}`, { params: { path, query } }),
    );
  }
  if (!report.ready) session.exit = 'data';
  const shown = all ? Infinity : MOST_RECORDS_SHOWN;
  const isCut = report.checks.some(({ count, records }) => count > Math.min(records.length, shown));
  const more = `To see every record: ${session.command('check', '--project', project, '--all')}`;
  session.out.result(report, [
    ...report.checks.flatMap((each) => checkLines(each, shown)),
    ...(isCut ? [more, ''] : []),
    `${project} is ${report.ready ? 'ready' : 'not ready'} as of commit ${report.commit}: ${tally(report)}.`,
  ]);
}

function checkLines(check: Report['checks'][number], most: number): string[] {
  const { severity, code, title, advice, count, records } = check;
  const rows = records
    .slice(0, most)
    .map(({ type, submitter_id, id, message }) => [`${type} ${submitter_id ?? id}`, message]);
  const unshown = count - rows.length;
  return [
    `${severity}: ${code} (${count.toLocaleString('en')}). ${title}.`,
    ...columns(rows, '  '),
    ...(unshown > 0 ? [`  and ${unshown.toLocaleString('en')} more`] : []),
    `  ${advice}`,
    '',
  ];
}

export async function pairs(session: Session, project: string): Promise<void> {
  const { api } = await session.client();
  const items = await allItems((query) =>
    api.GET(`${PROJECT}/pairs`, { params: { path: { project }, query } }),
  );
  const name = (record: { id: string; submitter_id: string | null } | null): string =>
    record ? (record.submitter_id ?? record.id) : '-';
  const rows = items.map((pair) => [
    name(pair.case),
    pair.strategy,
    name(pair.tumor),
    name(pair.normal),
    pair.commit === null ? 'no' : `at commit ${pair.commit}`,
    pair.reason,
  ]);
  const heading = ['CASE', 'STRATEGY', 'TUMOR', 'NORMAL', 'FIXED', 'REASON'];
  const none = `${project} has no tumor with reads from which variants are called.`;
  session.out.result({ items }, rows.length > 0 ? columns([heading, ...rows]) : [none]);
}
